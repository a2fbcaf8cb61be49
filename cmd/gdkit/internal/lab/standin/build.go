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

func runGo(args []string) error {
	ctx := context.Background()
	switch call := strings.Join(args, " "); {
	case strings.HasPrefix(call, "mod init "): // at the start, and after %reset
		if _, err := gotool.Run(ctx, ".", nil, args...); err != nil {
			return err
		}
		if gdkit, _, err := source.Find(); err == nil { // to fail here would kill the kernel, so the first cell reports it
			return source.Provide(".", gdkit)
		}
		return nil
	case call == "get" || call == "get -t": // before each cell; it asks the proxy about every module, even if nothing is missing
		if _, err := gotool.Run(ctx, ".", nil, "list", "-deps", "-test", "-f", "{{/**/}}"); err == nil {
			return nil
		}
	case strings.HasPrefix(call, "build -o "+cellCommand()): // %goflags come later, and so prevail
		return buildCell([]string{"build", "-ldflags=-s -w"}, args[3:])
	case strings.HasPrefix(call, "test -c -o "+cellCommand()): // for %test
		return buildCell(args[:2], args[4:])
	}
	return become("go", args...)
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
	if err := errors.Join(os.RemoveAll(cellCommand()), os.Symlink(self, cellCommand())); err != nil {
		return err
	}
	return become("go", slices.Concat(verb, []string{"-o", cellProgram()}, flags)...)
}
