package compiler

import (
	"context"
	"embed"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/bundle"
)

//go:embed *.js
var scripts embed.FS

// tools is what every page needs, whatever it imports.
type tools struct {
	root                     string
	standard                 []string // the paths of the standard library
	compiler, linker, kernel string   // parts
	script                   string
}

func (t *tools) find(ctx context.Context, sourceDir string, f *folder) error {
	env := gotool.ForBrowser(gotool.OutsideWorkspaces())
	paths := []string{"cmd/compile", "cmd/link", source.Module + "/cmd/gdkit/internal/site/compiler/inpage/wasm"}
	packages, err := list(ctx, sourceDir, env, paths...)
	if err != nil {
		return err
	}
	for _, p := range packages {
		f.credit(p)
	}
	for i, part := range []*string{&t.compiler, &t.linker, &t.kernel} {
		identity := packages[paths[i]].BuildID
		for _, dependency := range packages[paths[i]].Deps {
			identity += packages[dependency].BuildID
		}
		*part = f.add(identity, func() ([]byte, error) { return gotool.BuildForBrowser(ctx, sourceDir, paths[i]) })
	}

	names, err := gotool.Run(ctx, sourceDir, env, "list", "-find", "std")
	if err != nil {
		return err
	}
	if t.root, err = gotool.Root(ctx, sourceDir); err != nil {
		return err
	}
	loader, err := gotool.WasmLoader(t.root)
	t.standard, t.script = strings.Fields(names), f.addScript(script(string(loader)))
	return err
}

// script returns the JavaScript that runs the tools. Go's loader gets its surroundings as
// arguments, so that each process has its own, and a program can reach nothing else.
func script(loader string) string {
	return `"use strict";` + "\n" + delivery + "(() => {\n" +
		"function goLoader(globalThis, fs, setTimeout, clearTimeout) {\n" + loader + "}\n" +
		bundle.Of(scripts) + "return openToolchain;\n})();\n"
}
