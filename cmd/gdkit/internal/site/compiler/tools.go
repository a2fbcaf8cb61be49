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
	goRoot   string
	standard []string // the import paths of the standard library

	// These are the names of parts.
	compiler, linker, kernel, script string
}

// addTools adds the compiler, the linker, package inpage, and the script that runs them.
func (f *folder) addTools(ctx context.Context, sourceDir string) (tools, error) {
	const (
		compilerPath = "cmd/compile"
		linkerPath   = "cmd/link"
		kernelPath   = source.Module + "/cmd/gdkit/internal/site/compiler/inpage/wasm"
	)
	env := gotool.ForBrowser(gotool.OutsideWorkspaces())
	packages, err := list(ctx, sourceDir, env, compilerPath, linkerPath, kernelPath)
	if err != nil {
		return tools{}, err
	}
	for _, p := range packages {
		f.addLicenceDirs(p)
	}
	addProgram := func(path string) string {
		identity := packages[path].BuildID
		for _, dependency := range packages[path].Deps {
			identity += packages[dependency].BuildID
		}
		return f.add(identity, func() ([]byte, error) {
			return gotool.BuildForBrowser(ctx, sourceDir, path)
		})
	}

	standard, err := gotool.Run(ctx, sourceDir, env, "list", "-find", "std")
	if err != nil {
		return tools{}, err
	}
	goRoot, err := gotool.Root(ctx, sourceDir)
	if err != nil {
		return tools{}, err
	}
	loader, err := gotool.WasmLoader(goRoot)
	if err != nil {
		return tools{}, err
	}
	return tools{
		goRoot:   goRoot,
		standard: strings.Fields(standard),
		compiler: addProgram(compilerPath),
		linker:   addProgram(linkerPath),
		kernel:   addProgram(kernelPath),
		script:   f.addScript(script(string(loader))),
	}, nil
}

// script returns the JavaScript that runs the tools. Go's loader gets its globals as
// arguments, so that each process has its own, and a program can reach nothing else.
func script(loader string) string {
	return `"use strict";` + "\n" + delivery + "(() => {\n" +
		"function goLoader(globalThis, fs, setTimeout, clearTimeout) {\n" + loader + "}\n" +
		bundle.Of(scripts) + "return openToolchain;\n})();\n"
}
