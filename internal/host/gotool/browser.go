package gotool

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// OutsideWorkspaces returns the environment in which gdkit's module is built by itself.
func OutsideWorkspaces() []string { return append(os.Environ(), "GOWORK=off") }

// ForBrowser returns env with the settings that build for a browser.
func ForBrowser(env []string) []string {
	return append(slices.Clip(env), "GOOS=js", "GOARCH=wasm", "GOEXPERIMENT=", "GOWASM=")
}

// BuildForBrowser returns a command as WebAssembly, built in the module in dir.
func BuildForBrowser(ctx context.Context, dir, command string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "gdkit-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	output := filepath.Join(scratch, "command.wasm")
	if _, err := Run(ctx, dir, ForBrowser(OutsideWorkspaces()), "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", output, command); err != nil {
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
