package lab

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gdkit-go/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/internal/host/safefile"
)

func (l Lab) goTool(name, module, version string) part {
	bin := filepath.Join(l.Dir, "bin")
	return part{name: name, version: version, program: filepath.Join(bin, name), install: func(ctx context.Context) error {
		err := l.command(ctx, []string{"GOBIN=" + bin, "GOWORK=off", "CGO_ENABLED=0"}, "go", "install", module+"@"+version)
		if err == nil {
			return nil
		}
		advice := "Check the network and GOPROXY, and run this again; what is done already is kept."
		if name == "gonb" {
			advice += "\nA gonb that is on PATH is used as it is. Without GoNB, \"gdkit handouts\" still runs the whole course and writes it as HTML."
		}
		return fmt.Errorf("cannot download and build %s@%s: %w\n%s", module, version, err, advice)
	}}
}

// dataDir is what Jupyter calls its data folder. It holds the kernel.
func (l Lab) dataDir() string { return filepath.Join(l.Dir, "jupyter") }

// writeKernel describes the kernel to Jupyter, with a PATH that finds go, goimports and gopls.
func (l Lab) writeKernel(gonb string) error {
	goCommand, err := gotool.Path()
	if err != nil {
		return err
	}
	tools := filepath.Join(l.Dir, "bin") + string(os.PathListSeparator) + filepath.Dir(goCommand)
	spec, err := json.MarshalIndent(map[string]any{
		"argv":           []string{gonb, "--kernel", "{connection_file}"},
		"display_name":   "Go (gonb)",
		"language":       "go",
		"interrupt_mode": "message",
		// Jupyter expands ${PATH}, and reads $$ as a dollar sign.
		"env": map[string]string{"PATH": strings.ReplaceAll(tools, "$", "$$") + string(os.PathListSeparator) + "${PATH}", "GOWORK": ""},
	}, "", "  ")
	if err != nil {
		return err
	}
	dir := filepath.Join(l.dataDir(), "kernels", "gonb")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return safefile.Write(filepath.Join(dir, "kernel.json"), spec)
}
