package lab

import (
	"context"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// goTool is a component that go install builds. The command is go, or a program that runs it.
func (l Lab) goTool(name, module, version string, command ...string) component {
	bin := filepath.Join(l.Dir, "bin")
	program := filepath.Join(bin, name)
	install := func(ctx context.Context) error {
		removeIfDamaged(program)
		env := []string{"GOBIN=" + bin, "GOWORK=off", "CGO_ENABLED=0"}
		args := append(command[1:], "install", "-ldflags=-s -w", module+"@"+version)
		err := l.command(ctx, env, command[0], args...)
		if err == nil {
			return nil
		}
		advice := "Check the network and GOPROXY, and run this again; what is done already is kept."
		if name == "gonb" {
			advice += "\nA gonb that is on PATH is used as it is. " +
				"Without GoNB, \"gdkit handouts\" still runs the whole course and writes it as HTML."
		}
		return fmt.Errorf("cannot download and build %s@%s: %w\n%s", module, version, err, advice)
	}
	return component{
		name:       name,
		version:    version,
		program:    program,
		isGoBinary: true,
		install:    install,
	}
}

func (l Lab) gonb() component {
	gonb := l.goTool("gonb", "github.com/janpfeifer/gonb", gonbVersion, "go")
	if path, err := exec.LookPath("gonb"); err == nil && path != gonb.program {
		gonb.program = path
		gonb.fromPath = true
	}
	return gonb
}

func (l Lab) goimports() component {
	return l.goTool("goimports", "golang.org/x/tools/cmd/goimports", goimportsVersion, "go")
}

// isIntactGoBinary is false for a binary that was emptied or cut short.
func isIntactGoBinary(path string) bool {
	_, err := buildinfo.ReadFile(path)
	return err == nil
}

// removeIfDamaged is called before a build, since Go takes a truncated binary to be up to date.
func removeIfDamaged(program string) {
	if !isIntactGoBinary(program) {
		os.Remove(program)
	}
}
