package lab

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/gopls"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// kernelName is the one that notebooks ask for.
const kernelName = "gonb"

type object = map[string]any

// jupyterDir holds the kernel and our settings. A Jupyter finds them if it is in JUPYTER_PATH and
// JUPYTER_CONFIG_PATH.
func (l Lab) jupyterDir() string { return filepath.Join(l.Dir, "jupyter") }

func (l Lab) standIns() string { return filepath.Join(l.Dir, "standins") }

// compileGdkit builds the stand-ins for the kernel's PATH, and what cells import.
func (l Lab) compileGdkit(ctx context.Context) error {
	cells := runner.Runner{Source: l.Source}
	if err := cells.Fetch(ctx); err != nil {
		return fmt.Errorf("cannot download the modules that gdkit needs; "+
			"check the network and GOPROXY, and run this again: %w", err)
	}
	standIn := filepath.Join(l.standIns(), "go")
	removeIfDamaged(standIn)
	_, err := gotool.Run(ctx, l.Source, gotool.OutsideWorkspaces(),
		"build", "-buildvcs=false", "-ldflags=-s -w", "-o", standIn,
		"./cmd/gdkit/internal/lab/standin")
	if err != nil {
		return err
	}
	for _, name := range []string{"goimports", "gopls", "supervise"} {
		err := os.Symlink("go", filepath.Join(l.standIns(), name))
		if err != nil && !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	return cells.Warm(ctx)
}

// GoNB runs a shell line with /bin/bash, for which there can be no stand-in on PATH. But bash
// first reads the file that BASH_ENV names, which is this one.
const shellLineScript = `if [ "$PPID" = "$GDKIT_KERNEL" ] && [ -n "$BASH_EXECUTION_STRING" ]; then
  BASH_ENV=$GDKIT_OWN_BASH_ENV exec "$GDKIT_LAB/standins/supervise" "$BASH" -c "$BASH_EXECUTION_STRING"
fi
[ ! -f "$GDKIT_OWN_BASH_ENV" ] || . "$GDKIT_OWN_BASH_ENV"
`

// writeKernel writes the kernelspec. All that may change is in a script that the kernelspec names,
// so a registered copy of it stays valid.
func (l Lab) writeKernel() error {
	goCommand, err := gotool.Path()
	if err != nil {
		return err
	}
	path := strings.Join([]string{
		quote(l.standIns()),
		quote(filepath.Join(l.Dir, "bin")),
		quote(filepath.Dir(goCommand)),
		`"$PATH"`,
	}, ":")
	script := strings.Join([]string{
		"#!/bin/sh",
		fmt.Sprintf(`[ -n "$%[1]s" ] || export %[1]s=%s`, source.Variable, quote(l.Source)),
		fmt.Sprintf("export %s=%s GOWORK= PATH=%s", gopls.LabVariable, quote(l.Dir), path),
		`[ -n "$GDKIT_KERNEL" ] || export GDKIT_OWN_BASH_ENV="$BASH_ENV"`,
		// bash expands the variable in this name itself.
		`export GDKIT_KERNEL=$$ BASH_ENV='$GDKIT_LAB/shell-line.sh'`,
		fmt.Sprintf(`exec %s "$@"`, quote(l.gonb().program)) + "\n",
	}, "\n")
	return errors.Join(
		safefile.Write(filepath.Join(l.Dir, "shell-line.sh"), []byte(shellLineScript)),
		writeScript(l.launcher(), script),
		writeJSON(kernelFile(l.jupyterDir(), kernelName), l.kernelSpec("Go (gonb)")))
}

// writeScript writes a file that may be run by whoever may read it.
func writeScript(path, script string) error {
	if err := safefile.Write(path, []byte(script)); err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	readBits := info.Mode() & 0o444
	executeBits := readBits >> 2
	return os.Chmod(path, info.Mode()|executeBits)
}

func (l Lab) launcher() string { return filepath.Join(l.Dir, "start-kernel") }

func kernelFile(dataDir, name string) string {
	return filepath.Join(dataDir, "kernels", name, "kernel.json")
}

func (l Lab) kernelSpec(title string) object {
	return object{
		"argv":           []string{l.launcher(), "--kernel", "{connection_file}"},
		"display_name":   title,
		"language":       "go",
		"interrupt_mode": "message",
		"metadata":       object{"gdkit": true},
	}
}

// quote returns text as one word for a shell.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func writeJSON(path string, value object) error { return safefile.WriteJSON(path, value, "  ") }
