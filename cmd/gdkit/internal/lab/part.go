package lab

import (
	"context"
	"debug/buildinfo"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
)

// A part is one thing to install. A marker file is written once it is whole, so
// that an interrupted set-up goes on from the part that it was in.
type part struct {
	name, version string
	program       string // what it puts in place
	own           bool   // the program is the user's, and is used as it is
	inGo          bool   // the program is a Go binary
	install       func(context.Context) error
}

func (l Lab) marker(p part) string { return filepath.Join(l.Dir, p.name+".installed") }

func (l Lab) present(p part) bool {
	version, _ := os.ReadFile(l.marker(p))
	_, err := os.Stat(p.program)
	if err != nil || p.own {
		return err == nil
	}
	return string(version) == p.version && (!p.inGo || wholeGoProgram(p.program))
}

// wholeGoProgram is false for a binary that was emptied or cut short.
func wholeGoProgram(path string) bool {
	_, err := buildinfo.ReadFile(path)
	return err == nil
}

// removeIfDamaged comes before a build, since Go takes half a binary for up to date.
func removeIfDamaged(program string) {
	if !wholeGoProgram(program) {
		os.Remove(program)
	}
}

func (l Lab) missing(parts ...part) (missing []part) {
	for _, p := range parts {
		if !l.present(p) {
			missing = append(missing, p)
		}
	}
	return missing
}

func names(parts []part) string {
	var all []string
	for _, p := range parts {
		all = append(all, p.name+" "+p.version)
	}
	return strings.Join(all, ", ")
}

// install looks for each part only when its turn comes, since JupyterLab's clears away JupyterHub's.
func (l Lab) install(ctx context.Context, parts ...part) error {
	for _, p := range parts {
		if l.present(p) {
			continue
		}
		if err := errors.Join(os.RemoveAll(l.marker(p)), p.install(ctx)); err != nil {
			return err
		}
		if err := os.WriteFile(l.marker(p), []byte(p.version), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (l Lab) withDots(what string, work func() error) error {
	fmt.Fprint(l.Out, what, " ")
	done := make(chan error)
	go func() { done <- work() }()
	for tick := time.Tick(2 * time.Second); ; {
		select {
		case err := <-done:
			fmt.Fprintln(l.Out)
			return err
		case <-tick:
			fmt.Fprint(l.Out, ".")
		}
	}
}

// command runs a program quietly. If it fails, the error ends with the last of what it printed.
func (l Lab) command(ctx context.Context, env []string, name string, args ...string) error {
	var output strings.Builder
	cmd := process.Command(ctx, 3*time.Second, name, args...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = l.Dir, append(os.Environ(), env...), &output, &output
	if err := process.Run(cmd); err != nil {
		return fmt.Errorf("%w\n%s", err, lastLines(output.String()))
	}
	return nil
}

func lastLines(output string) string {
	lines := strings.Split(strings.TrimSpace(output), "\n")
	return "    " + strings.Join(lines[max(0, len(lines)-8):], "\n    ")
}

// goTool is a part that go install builds. The command is go, or a program that runs it.
func (l Lab) goTool(name, module, version string, command ...string) part {
	bin := filepath.Join(l.Dir, "bin")
	program := filepath.Join(bin, name)
	install := func(ctx context.Context) error {
		removeIfDamaged(program)
		err := l.command(ctx, []string{"GOBIN=" + bin, "GOWORK=off", "CGO_ENABLED=0"}, command[0], append(command[1:], "install", "-ldflags=-s -w", module+"@"+version)...)
		if err == nil {
			return nil
		}
		advice := "Check the network and GOPROXY, and run this again; what is done already is kept."
		if name == "gonb" {
			advice += "\nA gonb that is on PATH is used as it is. Without GoNB, \"gdkit handouts\" still runs the whole course and writes it as HTML."
		}
		return fmt.Errorf("cannot download and build %s@%s: %w\n%s", module, version, err, advice)
	}
	return part{name: name, version: version, program: program, inGo: true, install: install}
}

func (l Lab) gonb() part {
	gonb := l.goTool("gonb", "github.com/janpfeifer/gonb", gonbVersion, "go")
	if path, err := exec.LookPath("gonb"); err == nil && path != gonb.program {
		gonb.program, gonb.own = path, true
	}
	return gonb
}

func (l Lab) goimports() part {
	return l.goTool("goimports", "golang.org/x/tools/cmd/goimports", goimportsVersion, "go")
}
