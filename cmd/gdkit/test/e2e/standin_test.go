package e2e

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/textproto"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A fakeKernel makes the calls that GoNB makes, from the installed kernel's environment.
// So these tests need no GoNB.
type fakeKernel struct {
	machine
	module   string
	requests *atomic.Int32 // to the module proxy
	proxyURL string
}

func newFakeKernel(t *testing.T) fakeKernel {
	k := fakeKernel{machine: newMachine(t), module: t.TempDir(), requests: new(atomic.Int32)}
	k.write(filepath.Join(k.bin, "gonb"), "#!/bin/sh\nGONB_TMP_DIR=$PWD exec \"$@\"\n")
	k.standInTools()
	succeeds(t, k.lab("--kernel-only"))
	k.useReal("goimports")
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		k.requests.Add(1)
		http.NotFound(w, r)
	}))
	t.Cleanup(proxy.Close)
	k.proxyURL = proxy.URL
	succeeds(t, k.calls("go", "mod", "init", "gonb_1"))
	return k
}

func (k fakeKernel) calls(args ...string) *exec.Cmd {
	var spec struct{ Argv []string }
	if err := json.Unmarshal([]byte(readFile(k.inLab("jupyter/kernels/gonb/kernel.json"))), &spec); err != nil {
		k.t.Fatal(err)
	}
	env := append(k.lab().Env, "PWD="+k.module, "GDKIT_DIR=", "GOPROXY="+k.proxyURL)
	return commandIn(k.module, env, spec.Argv[0], args...)
}

func (k fakeKernel) cell(code string) string {
	k.write(filepath.Join(k.module, "main.go"), "package main\n\n"+code)
	succeeds(k.t, k.calls("goimports", "-w", filepath.Join(k.module, "main.go")))
	succeeds(k.t, k.calls("go", "get"))
	succeeds(k.t, k.calls("go", "build", "-o", "cell"))
	return succeeds(k.t, k.calls("./cell"))
}

func TestABlankNotebookHasGdkitAndAsksTheProxyNothing(t *testing.T) {
	t.Parallel()
	k := newFakeKernel(t)
	const solves = `func main() {
		run := gdkit.Must(gdkit.Minimize(objective.Rosenbrock(), []float64{-1.2, 1}, gdkit.Newton{}))
		fmt.Printf("%.3f", run.Last())
	}`
	contains(t, k.cell(solves), "[1.000 1.000]")
	contains(t, k.cell("var show, mat = 3, 4\nfunc main() { fmt.Print(show * mat) }"), "12")
	contains(t, k.cell("import stat \"strings\"\nfunc main() { fmt.Print(stat.ToUpper(`a`)) }"), "A")

	setUp, _, _ := strings.Cut(strings.TrimPrefix(testenv.SetUp, "!*"), "\n")
	succeeds(t, k.calls("sh", "-c", setUp))
	contains(t, k.cell(solves), "[1.000 1.000]")
	succeeds(t, k.calls("rm", "go.work", "go.mod"))
	succeeds(t, k.calls("go", "mod", "init", "gonb_1")) // as %reset does
	contains(t, k.cell(solves), "[1.000 1.000]")
	if n := k.requests.Load(); n != 0 {
		t.Errorf("%d requests went to the module proxy", n)
	}

	k.write(filepath.Join(k.module, "main.go"), "package main\nimport _ \"example.com/extra\"")
	fails(t, k.calls("go", "get"), "example.com/extra")
	if k.requests.Load() == 0 {
		t.Error("a package that is missing was not asked for")
	}
	fails(t, k.calls("env", "GDKIT_DIR="+k.bin, "goimports", "-w", "main.go"),
		"not a clone of gdkit", "gdkit lab --kernel-only")

	succeeds(t, k.calls("sh", "-c", "cd \"$HOME\" && go mod init mine"))
	if own := readFile(filepath.Join(k.home, "go.mod")); strings.Contains(own, "gdkit") {
		t.Errorf("a module of the user's own was changed:\n%s", own)
	}
}

func TestCompletionComesAsSoonAsGoplsIsInstalled(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	k := newFakeKernel(t)
	gopls := k.inLab("bin", "gopls")
	socket := filepath.Join(must(os.MkdirTemp("", "lsp")), "socket") // a socket's path must be short
	defer os.RemoveAll(filepath.Dir(socket))
	server := k.calls("gopls", "-listen", "unix;"+socket)
	if err := errors.Join(os.Remove(gopls), server.Start()); err != nil {
		t.Fatal(err)
	}
	var connection net.Conn
	eventually(t, "the socket", timeout, func() bool {
		connection, _ = net.Dial("unix", socket)
		return connection != nil
	})
	if err := connection.SetDeadline(time.Now().Add(4 * timeout)); err != nil {
		t.Fatal(err)
	}
	incoming := bufio.NewReader(connection)
	id := 0
	send := func(fields string) {
		body := `{"jsonrpc": "2.0", ` + fields + `}`
		fmt.Fprintf(connection, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	ask := func(method, params string) string {
		id++
		send(fmt.Sprintf(`"id": %d, "method": %q, "params": %s`, id, method, params))
		for {
			header := must(textproto.NewReader(incoming).ReadMIMEHeader())
			length := must(strconv.Atoi(header.Get("Content-Length")))
			body := must(io.ReadAll(io.LimitReader(incoming, int64(length))))
			var reply struct{ ID, Method any }
			err := json.Unmarshal(body, &reply)
			if err == nil && reply.ID == float64(id) && reply.Method == nil {
				return string(body)
			}
		}
	}
	put := func(name, code string) string {
		uri := fileURL(filepath.Join(k.module, name))
		k.write(filepath.Join(k.module, name), "package main\n"+code)
		document := fmt.Sprintf(`{"uri": %q, "text": %q}`, uri, "package main\n"+code)
		send(`"method": "textDocument/didOpen", "params": {"textDocument": ` + document + `}`)
		return uri
	}
	tab := func(line string) string {
		uri := put("main.go", "func main() {\n"+line+"\n}")
		const params = `{"textDocument": {"uri": %q}, "position": {"line": 2, "character": %d}}`
		return ask("textDocument/completion", fmt.Sprintf(params, uri, len(line)))
	}
	const workspace = `{"capabilities": {}, "workspaceFolders": [{"uri": %q, "name": "gonb_1"}]}`
	ask("initialize", fmt.Sprintf(workspace, fileURL(k.module)))
	send(`"method": "initialized", "params": {}`)
	contains(t, tab("show."), "completion is not there yet")

	k.useReal("gopls")
	contains(t, tab("show."), `"Convergence"`)
	contains(t, tab("f := objective.Rosenbrock(); f."), `"WithMinimizer"`)
	// GoNB counts in bytes, and takes only a completion that ends at its cursor.
	for typed, prefix := range map[string]string{`η := "x²𝑤"; show.Conv`: "Conv", "ηMax := 1; _ = ηM": "ηM"} {
		start, end := len(typed)-len(prefix), len(typed)
		replaced := fmt.Sprintf(`"end":{"character":%d,"line":2},"start":{"character":%d,`, end, start)
		contains(t, tab(typed), `"newText":"`+prefix, replaced)
	}
	put("other.go", "import r \"math/rand/v2\"\nvar run *gdkit.Run\nvar earlier struct{ Field int }")
	contains(t, tab("r."), `"NewPCG"`)
	contains(t, tab("earlier."), `"Field"`)
	contains(t, tab("run."), `"Steps"`)

	pid := must(strconv.Atoi(strings.Fields(processesWith(t, gopls)[0])[0]))
	eventually(t, "gopls to die", timeout, func() bool {
		return must(os.FindProcess(pid)).Kill() != nil
	})
	contains(t, tab("theory."), `"Lipschitz"`)

	if err := errors.Join(server.Process.Kill(), connection.Close()); err != nil || server.Wait() == nil {
		t.Error("the stand-in had ended already:", err)
	}
	eventually(t, "gopls to end with the kernel", timeout, func() bool {
		return processesWith(t, gopls) == nil
	})
	if n := k.requests.Load(); n != 0 {
		t.Errorf("%d requests went to the module proxy", n)
	}
}
