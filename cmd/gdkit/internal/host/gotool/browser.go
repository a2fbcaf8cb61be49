package gotool

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
)

// OutsideWorkspaces returns the environment in which gdkit's module is built by itself.
func OutsideWorkspaces() []string { return append(os.Environ(), "GOWORK=off") }

// BrowserFlags keep this machine's paths out of what is built. The compiler's profile is left out,
// since Go would compile all that it imports once more for it.
var BrowserFlags = []string{"-trimpath", "-buildvcs=false", "-pgo=off"}

// ForBrowser returns env with the settings that build for a browser.
func ForBrowser(env []string) []string {
	return append(slices.Clip(env), "GOOS=js", "GOARCH=wasm", "GOEXPERIMENT=", "GOWASM=")
}

// BuildForBrowser returns a command as WebAssembly, built in the module in dir.
func BuildForBrowser(ctx context.Context, dir, command string) ([]byte, error) {
	scratch, remove, err := process.TempDir("")
	if err != nil {
		return nil, err
	}
	defer remove()
	output := filepath.Join(scratch, "command.wasm")
	args := []string{"build", "-ldflags=-s -w", "-o", output}
	args = append(args, BrowserFlags...)
	args = append(args, command)
	if _, err := Run(ctx, dir, ForBrowser(OutsideWorkspaces()), args...); err != nil {
		return nil, err
	}
	return os.ReadFile(output)
}

// Root returns the folder of the Go that builds the module in dir.
func Root(ctx context.Context, dir string) (string, error) {
	root, err := Run(ctx, dir, OutsideWorkspaces(), "env", "GOROOT")
	return strings.TrimSpace(root), err
}

// WasmLoader returns the JavaScript that loads WebAssembly made by the Go in root.
func WasmLoader(root string) ([]byte, error) {
	return os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
}
