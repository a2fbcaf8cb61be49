package main

import (
	"context"
	"strings"

	"github.com/gdkit-go/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/internal/host/source"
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
	case strings.HasPrefix(call, "build -o "): // %goflags come later, and so prevail
		args = append([]string{"build", "-ldflags=-s -w"}, args[1:]...)
	}
	return become("go", args...)
}
