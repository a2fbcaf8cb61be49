package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
)

// runGo adjusts the calls of the go command that GoNB makes.
func runGo(args []string) error {
	ctx := context.Background()
	call := strings.Join(args, " ")
	switch {
	case strings.HasPrefix(call, "mod init "): // at the start, and after %reset
		if _, err := gotool.Run(ctx, ".", nil, args...); err != nil {
			return err
		}
		gdkit, _, err := source.Find(nil)
		if err != nil {
			return nil // to fail here would kill the kernel, so the first cell reports it
		}
		return source.Provide(".", gdkit)
	case call == "get" || call == "get -t":
		// This comes before each cell. It asks the module proxy about every module, so it is
		// skipped if no package is missing.
		_, err := gotool.Run(ctx, ".", nil, "list", "-deps", "-test", "-f", "{{/**/}}")
		if err == nil {
			return nil
		}
	case strings.HasPrefix(call, "build -o "+cellCommand()):
		// The flags of %goflags come later, and so take precedence.
		return buildCell([]string{"build", "-ldflags=-s -w"}, args[3:])
	case strings.HasPrefix(call, "test -c -o "+cellCommand()): // for %test
		return buildCell(args[:2], args[4:])
	}
	return execProgram("go", args...)
}

// cellCommand is the file that GoNB builds a cell into, and then runs.
func cellCommand() string {
	module := os.Getenv(moduleVariable)
	return filepath.Join(module, filepath.Base(module))
}

func cellProgram() string { return cellCommand() + ".program" }

// buildCell builds the program under another name, and has GoNB run this command in its place.
func buildCell(verb, flags []string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	err = errors.Join(os.RemoveAll(cellCommand()), os.Symlink(self, cellCommand()))
	if err != nil {
		return err
	}
	return execProgram("go", slices.Concat(verb, []string{"-o", cellProgram()}, flags)...)
}
