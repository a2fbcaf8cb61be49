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
	"strings"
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
	m := machine{t: t, home: filepath.Join(t.TempDir(), "a user's home, too")}
	m.bin, m.proxy = filepath.Join(m.home, "bin"), t.TempDir()
	m.write(filepath.Join(m.bin, "go"), fmt.Sprintf("#!/bin/sh\n[ \"$1\" = install ] && export GOMODCACHE=%q GOFLAGS=-modcacherw GOPROXY=%q\nexec %q \"$@\"\n",
		filepath.Join(m.proxy, "cache"), fileURL(m.proxy), testenv.Tool(t, "go")))
	for _, tool := range []string{"gcc", "as", "ld", "env", "sh", "bash", "rm"} {
		if path, err := exec.LookPath(tool); err == nil && os.Symlink(path, filepath.Join(m.bin, tool)) != nil {
			t.Fatal("cannot link", tool)
		}
	}
	return m
}

func (m machine) write(path, content string) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o755)); err != nil {
		m.t.Fatal(err)
	}
}

// standIn puts on the machine's proxy a module whose one program does nothing.
func (m machine) standIn(module, version, folder string) {
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	for name, content := range map[string]string{"go.mod": "module " + module, folder + "main.go": "package main\nfunc main() {}"} {
		must(must(archive.Create(module + "@" + version + "/" + name)).Write([]byte(content)))
	}
	if err := archive.Close(); err != nil {
		m.t.Fatal(err)
	}
	for suffix, content := range map[string]string{".zip": zipped.String(), ".mod": "module " + module, ".info": `{"Version":"` + version + `"}`} {
		m.write(filepath.Join(m.proxy, module, "@v", version+suffix), content)
	}
	m.write(filepath.Join(m.proxy, module, "@v", "list"), version+"\n")
}

func (m machine) standInTools() {
	m.standIn("golang.org/x/tools", "v0.49.0", "cmd/goimports/")
	m.standIn("golang.org/x/tools/gopls", "v0.23.0", "")
}

// python makes python3 a script. Its environments have a pip that installs nothing, and run the given program for JupyterLab.
func (m machine) python(jupyterLab string) {
	inVenv := filepath.Join(m.home, "python-in-venv")
	m.write(inVenv, fmt.Sprintf("#!/bin/sh\n[ \"$2\" = pip ] && exit 0\nshift 2\nPATH=%q exec %q \"$@\"\n", os.Getenv("PATH"), jupyterLab))
	m.write(filepath.Join(m.bin, "python3"), fmt.Sprintf("#!/bin/sh\n[ \"$2\" = venv ] || exit 0\n/bin/mkdir -p \"$4/bin\" && /bin/cp %q \"$4/bin/python\"\n", inVenv))
}

// useReal puts the real program in the place of the stand-in that was installed.
func (m machine) useReal(tool string) {
	m.write(filepath.Join(m.home, "cache", "lab", "bin", tool), text(testenv.Tool(m.t, tool)))
}

// usersOwn keeps a command in the machine's home folder, whatever the tester has set.
func (m machine) usersOwn() []string {
	return []string{"HOME=" + m.home, "XDG_DATA_HOME=", "JUPYTER_DATA_DIR=", "JUPYTER_CONFIG_DIR=", "JUPYTER_PATH=", "JUPYTER_CONFIG_PATH="}
}

func (m machine) lab(args ...string) *exec.Cmd { return m.gdkit(append([]string{"lab"}, args...)...) }

func (m machine) gdkit(args ...string) *exec.Cmd {
	cmd := gdkit(args...)
	goEnv := func(name string) string {
		return name + "=" + strings.TrimSpace(succeeds(m.t, exec.Command("go", "env", name)))
	}
	cmd.Dir = m.home
	cmd.Env = append(append(cmd.Env, m.usersOwn()...), "PWD="+m.home, goEnv("GOCACHE"), goEnv("GOMODCACHE"), "PATH="+m.bin, "GOSUMDB=off", "GOPRIVATE=", "GONOPROXY=",
		"GDKIT_CACHE="+filepath.Join(m.home, "cache"), "GDKIT_DIR="+testenv.Root())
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
	began, cmd := time.Now(), m.lab("--no-browser", "--dir", "course", "--port", fmt.Sprint(freePort()))
	lines := bufio.NewScanner(must(cmd.StdoutPipe()))
	if cmd.Stderr = os.Stderr; cmd.Start() != nil {
		t.Fatal("cannot start gdkit lab")
	}
	t.Cleanup(func() {
		if err := errors.Join(cmd.Process.Signal(os.Interrupt), cmd.Wait()); err != nil {
			t.Error("Ctrl-C did not end it cleanly:", err)
		}
		eventually(t, "everything to end", 10*time.Second, func() bool { return processesWith(t, m.home) == nil })
	})
	for address := regexp.MustCompile(`(http://127\.0\.0\.1:\d+)/lab/tree/00-start-here.ipynb(\?token=\w+)`); lines.Scan(); {
		if found := address.FindStringSubmatch(lines.Text()); found != nil {
			t.Logf("the second start took %.1f s", time.Since(began).Seconds())
			return found[1], found[2]
		}
	}
	t.Fatal("gdkit lab printed no address")
	return "", ""
}
