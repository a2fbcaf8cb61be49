package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestLabSaysWhatWentWrongAndResumes(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	fails(t, m.lab("--check"), "gonb        missing", "not installed yet")
	fails(t, m.lab("--install-only"), "python3 is not on PATH", "gdkit handouts")
	m.write(filepath.Join(m.bin, "python3"), `#!/bin/sh
[ "$2" != venv ] || { echo ensurepip is not available; exit 1; }
`)
	fails(t, m.lab("--kernel-only"), "github.com/janpfeifer/gonb@v0.11.4", "GOPROXY", "gdkit handouts")
	m.standIn("github.com/janpfeifer/gonb", "v0.11.4", "")
	m.standInTools()
	contains(t, succeeds(t, m.lab("--kernel-only")), "Installing gonb", "Installing gopls")
	succeeds(t, m.lab("--kernel-only", "--check"))
	fails(t, m.lab("--install-only"), "ensurepip is not available", "python3-venv")

	m.python("/bin/false")
	output := succeeds(t, m.lab("--install-only"))
	if strings.Contains(output, "Installing go") || !strings.Contains(output, "Installing jupyterlab") {
		t.Errorf("the set-up did not go on from where it stopped:\n%s", output)
	}
	contains(t, succeeds(t, m.lab("--check")), "v0.11.4", "v0.23.0")
	contains(t, readFile(m.inLab("jupyter/kernels/gonb/kernel.json")), "start-kernel")
	succeeds(t, exec.Command(m.inLab("start-kernel")))
	unquoted := strings.NewReplacer(`'\''`, "'", "'", "").Replace(readFile(m.inLab("start-kernel")))
	contains(t, unquoted, m.inLab("bin/gonb"), m.inLab("bin")+":"+m.bin)

	busy := must(net.Listen("tcp", "127.0.0.1:0"))
	defer busy.Close()
	fails(t, m.lab("--port", fmt.Sprint(busy.Addr().(*net.TCPAddr).Port)), "is busy", "--port")

	edited := filepath.Join(m.home, "my course", "01-convexity.ipynb")
	m.write(edited, "my edits")
	fails(t, m.lab("--dir", "my course"), "as it is", "JupyterLab stopped")
	if files := must(os.ReadDir(filepath.Dir(edited))); len(files) != 1 {
		t.Errorf("opening a folder added to it: %v", files)
	}
	fails(t, m.lab("--dir", edited), "--dir takes a folder")
	fails(t, m.lab("--dir", "new folder"), "Your copy of the course is in", "JupyterLab stopped")
	contains(t, readFile(filepath.Join(m.home, "new folder", "data", "cycle-hire.csv")), "Hires")

	succeeds(t, m.gdkit("notebooks", "--no-solutions", "--out", "week3"))
	before := must(os.ReadDir(filepath.Join(m.home, "week3")))
	fails(t, m.lab("--dir", "week3"), "as it is", "JupyterLab stopped")
	fails(t, m.gdkit("course", "--dir", "week3"), "handed out")
	if after := must(os.ReadDir(filepath.Join(m.home, "week3"))); len(after) != len(before) {
		t.Errorf("a handed-out folder now has %v", after)
	}

	succeeds(t, m.gdkit("course", "--dir", "my course"))
	contains(t, readFile(filepath.Join(m.home, "my course", "data", "cycle-hire.csv")), "Hires")
	if readFile(edited) != "my edits" {
		t.Error("the copy of the course replaced an edit")
	}
}

func TestJupyterHubIsInstalledAgainWhenJupyterLabIs(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	m := newMachine(t)
	m.standInGoNB()
	m.standInTools()
	// As the real ones do, a new environment starts empty, and pip puts the server in it.
	m.write(filepath.Join(m.home, "python"), `#!/bin/sh
case "$*" in *jupyterhub==*) : >"${0%/*}/jupyterhub-singleuser" ;; esac
`)
	m.write(filepath.Join(m.bin, "python3"), `#!/bin/sh
[ "$2" = venv ] || exit 0
rm -rf "$4" && /bin/mkdir -p "$4/bin" && /bin/cp "$HOME/python" "$4/bin"
`)
	succeeds(t, m.lab("--install-only", "--jupyterhub"))
	m.write(m.inLab("jupyterlab.installed"), "an earlier version")
	succeeds(t, m.lab("--install-only", "--jupyterhub"))
	succeeds(t, m.lab("--check", "--jupyterhub"))
}

func TestLabServesACopyUnlessAskedForTheOriginals(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	m := newMachine(t)
	clone := filepath.Join(m.home, "clone")
	m.write(filepath.Join(clone, "notebooks", "mine.ipynb"), "{}")
	for _, entry := range must(os.ReadDir(testenv.Root())) {
		name := entry.Name()
		if name[0] == '.' || name == "notebooks" || name == "gdkit-course" {
			continue
		}
		if err := os.Symlink(filepath.Join(testenv.Root(), name), filepath.Join(clone, name)); err != nil {
			t.Fatal(err)
		}
	}
	m.standInGoNB()
	m.write(filepath.Join(m.bin, "jupyter"), "#!/bin/sh\necho \"$@\"; exit 1\n")
	m.python(filepath.Join(m.bin, "jupyter"))
	m.standInTools()
	inClone := func(args ...string) *exec.Cmd {
		cmd := m.lab(args...)
		cmd.Dir = filepath.Join(clone, "notebooks")
		cmd.Env = append(cmd.Env, "GDKIT_DIR=", "PWD="+cmd.Dir)
		return cmd
	}
	fails(t, inClone("--originals"), "root_dir="+filepath.Join(clone, "notebooks")+" ")
	if _, err := os.Stat(filepath.Join(m.home, "gdkit-course")); err == nil {
		t.Error("--originals made a copy")
	}
	fails(t, inClone(), "root_dir="+filepath.Join(m.home, "gdkit-course")+" ")
	contains(t, readFile(filepath.Join(m.home, "gdkit-course", "mine.ipynb")), "{}")
	fails(t, inClone("--originals", "--dir", "x"), "cannot go with --dir")
	outside := m.lab("--originals")
	outside.Env = append(outside.Env, "GDKIT_DIR=")
	fails(t, outside, "needs a clone")
}

func TestRegisteringIsAskedForAndCanBeUndone(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	m := newMachine(t)
	m.standInGoNB()
	m.standInTools()
	jupyter := func(args ...string) string {
		return succeeds(t, commandIn(m.home, m.homeEnv(), testenv.Tool(t, "jupyter"), args...))
	}
	kernels := func() string { return jupyter("kernelspec", "list", "--json") }
	succeeds(t, m.lab("--kernel-only"))
	if strings.Contains(kernels(), "start-kernel") {
		t.Error("the kernel was registered without being asked")
	}
	succeeds(t, m.lab("--register"))
	succeeds(t, m.lab("--register"))
	listed := kernels()
	if !strings.Contains(listed, "Go (gonb)") || strings.Count(listed, "start-kernel") != 1 {
		t.Errorf("Jupyter lists:\n%s", listed)
	}
	settings := filepath.Join(m.home, ".jupyter", "labconfig", "default_setting_overrides.d", "gdkit.json")
	contains(t, readFile(settings), "providerTimeout")
	contains(t, succeeds(t, m.lab("--unregister")), "Removed")
	extension := filepath.Join(m.home, ".local", "share", "jupyter", "labextensions", "gdkit")
	if _, err := os.Lstat(extension); err == nil {
		t.Error("the extension was left behind")
	}
	if _, err := os.Stat(settings); err == nil || strings.Contains(kernels(), "gonb") {
		t.Error("something was left behind")
	}
	contains(t, succeeds(t, m.lab("--unregister")), "not registered")

	data := strings.TrimSpace(jupyter("--data-dir"))
	theirs := filepath.Join(data, "kernels", "gonb", "kernel.json")
	const spec = `{"argv": ["gonb"], "display_name": "Mine", "language": "go"}`
	m.write(theirs, spec)
	contains(t, succeeds(t, m.lab("--register")), "left as it is")
	contains(t, kernels(), "Mine", "Go (gdkit)")
	succeeds(t, m.lab("--unregister"))
	if readFile(theirs) != spec || strings.Contains(kernels(), "start-kernel") {
		t.Errorf("after undoing it, Jupyter lists:\n%s", kernels())
	}
}

func TestAnInstalledProgramThatIsCutShortIsInstalledAgain(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	m := newMachine(t)
	m.standInGoNB()
	m.standInTools()
	succeeds(t, m.lab("--kernel-only"))
	sizes := map[string]int{}
	for _, name := range []string{"bin/goimports", "standins/go"} {
		path := m.inLab(name)
		sizes[path] = len(readFile(path))
		m.write(path, readFile(path)[:sizes[path]/2])
	}
	succeeds(t, m.lab("--kernel-only"))
	for path, size := range sizes {
		if len(readFile(path)) != size {
			t.Errorf("%s is still damaged", path)
		}
	}
}
