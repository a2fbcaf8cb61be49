package e2e

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A machine is a user's computer on which nothing is set up. Its module proxy is
// a folder of stand-ins, and its python3 is a script, so nothing here uses the network.
type machine struct {
	t                *testing.T
	home, bin, proxy string
}

func newMachine(t *testing.T) machine {
	home := filepath.Join(t.TempDir(), "a user's home, too")
	m := machine{t: t, home: home, bin: filepath.Join(home, "bin"), proxy: t.TempDir()}
	const goScript = `#!/bin/sh
[ "$1" = install ] && export GOMODCACHE=%q GOFLAGS=-modcacherw GOPROXY=%q
exec %q "$@"
`
	modules := filepath.Join(m.proxy, "cache")
	m.write(filepath.Join(m.bin, "go"), fmt.Sprintf(goScript, modules, fileURL(m.proxy), testenv.Tool(t, "go")))
	for _, tool := range []string{"gcc", "as", "ld", "env", "sh", "bash", "rm"} {
		path, err := exec.LookPath(tool)
		if err != nil {
			continue
		}
		if err := os.Symlink(path, filepath.Join(m.bin, tool)); err != nil {
			t.Fatal(err)
		}
	}
	return m
}

func (m machine) write(path, content string) { writeExecutable(m.t, path, content) }

// inLab returns a path in the folder where gdkit lab installs.
func (m machine) inLab(parts ...string) string {
	return filepath.Join(m.home, "cache", "lab", filepath.Join(parts...))
}

// trust signs a notebook, so that the JupyterLab of gdkit lab runs the scripts in its outputs.
func (m machine) trust(notebook string) {
	env := []string{"JUPYTER_DATA_DIR=" + m.inLab("jupyter")}
	succeeds(m.t, commandIn(m.home, env, testenv.Tool(m.t, "jupyter"), "trust", notebook))
}

// standInGoNB puts on PATH a gonb that does nothing, so that none is installed.
func (m machine) standInGoNB() { m.write(filepath.Join(m.bin, "gonb"), "#!/bin/sh\n") }

// standIn puts on the machine's proxy a module whose one program does nothing.
func (m machine) standIn(module, version, folder string) {
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	for name, content := range map[string]string{
		"go.mod":           "module " + module,
		folder + "main.go": "package main\nfunc main() {}",
	} {
		must(must(archive.Create(module + "@" + version + "/" + name)).Write([]byte(content)))
	}
	if err := archive.Close(); err != nil {
		m.t.Fatal(err)
	}
	for suffix, content := range map[string]string{
		".zip":  zipped.String(),
		".mod":  "module " + module,
		".info": `{"Version":"` + version + `"}`,
	} {
		m.write(filepath.Join(m.proxy, module, "@v", version+suffix), content)
	}
	m.write(filepath.Join(m.proxy, module, "@v", "list"), version+"\n")
}

func (m machine) standInTools() {
	m.standIn("golang.org/x/tools", "v0.49.0", "cmd/goimports/")
	m.standIn("golang.org/x/tools/gopls", "v0.23.0", "")
}

// python makes python3 a script. Its environments have a pip that installs nothing, and run
// the given program for JupyterLab.
func (m machine) python(jupyterLab string) {
	inVenv := filepath.Join(m.home, "python-in-venv")
	m.write(inVenv, fmt.Sprintf(`#!/bin/sh
[ "$2" = pip ] && exit 0
shift 2
PATH=%q exec %q "$@"
`, os.Getenv("PATH"), jupyterLab))
	m.write(filepath.Join(m.bin, "python3"), fmt.Sprintf(`#!/bin/sh
[ "$2" = venv ] || exit 0
/bin/mkdir -p "$4/bin" && /bin/cp %q "$4/bin/python"
`, inVenv))
}

// useReal puts the real program in the place of the stand-in that was installed.
func (m machine) useReal(tool string) {
	m.write(m.inLab("bin", tool), readFile(testenv.Tool(m.t, tool)))
}

// homeEnv keeps a command in the machine's home folder, whatever the tester has set.
func (m machine) homeEnv() []string {
	return []string{
		"HOME=" + m.home,
		"XDG_DATA_HOME=",
		"JUPYTER_DATA_DIR=",
		"JUPYTER_CONFIG_DIR=",
		"JUPYTER_PATH=",
		"JUPYTER_CONFIG_PATH=",
	}
}

func (m machine) lab(args ...string) *exec.Cmd { return m.gdkit(append([]string{"lab"}, args...)...) }

func (m machine) gdkit(args ...string) *exec.Cmd {
	cmd := gdkit(args...)
	cmd.Dir = m.home
	cmd.Env = append(cmd.Env, m.homeEnv()...)
	cmd.Env = append(cmd.Env,
		"PWD="+m.home,
		"PATH="+m.bin,
		"GOCACHE="+goEnv(m.t, "GOCACHE"),
		"GOMODCACHE="+goEnv(m.t, "GOMODCACHE"),
		"GOSUMDB=off",
		"GOPRIVATE=",
		"GONOPROXY=",
		"GDKIT_CACHE="+filepath.Join(m.home, "cache"),
		"GDKIT_DIR="+testenv.Root())
	return cmd
}

func freePort() int {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

// startLab starts the real JupyterLab through gdkit lab, on a copy of the course in
// m.home/course. It returns the address up to /lab, and the token's query.
func (m machine) startLab() (base, token string) {
	t := m.t
	m.python(testenv.Tool(t, "jupyter-lab"))
	m.standInTools()
	succeeds(t, m.lab("--install-only"))
	succeeds(t, m.gdkit("course", "--dir", "course"))
	began := time.Now()
	cmd := m.lab("--no-browser", "--dir", "course", "--port", fmt.Sprint(freePort()))
	lines := bufio.NewScanner(must(cmd.StdoutPipe()))
	cmd.Stderr = os.Stderr
	if err := cmd.Start(); err != nil {
		t.Fatal("cannot start gdkit lab:", err)
	}
	t.Cleanup(func() {
		if err := errors.Join(cmd.Process.Signal(os.Interrupt), cmd.Wait()); err != nil {
			t.Error("Ctrl-C did not end it cleanly:", err)
		}
		eventually(t, "everything to end", 10*time.Second, func() bool {
			return processesWith(t, m.home) == nil
		})
	})
	address := regexp.MustCompile(`(http://127\.0\.0\.1:\d+)/lab/tree/00-start-here.ipynb(\?token=\w+)`)
	for lines.Scan() {
		if found := address.FindStringSubmatch(lines.Text()); found != nil {
			t.Logf("the second start took %.1f s", time.Since(began).Seconds())
			return found[1], found[2]
		}
	}
	t.Fatal("gdkit lab printed no address")
	return "", ""
}
