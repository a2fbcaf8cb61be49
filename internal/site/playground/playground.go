// Package playground makes the handout page on which gdkit itself runs, as WebAssembly.
package playground

import (
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"strings"

	"github.com/gdkit-go/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/internal/output/pack"
	"github.com/gdkit-go/gdkit/internal/site/handout"
)

var (
	//go:embed body.html
	body string
	//go:embed worker.js
	worker string
	//go:embed draw.js
	drawing string
	//go:embed controls.js
	controls string
	//go:embed page.js
	page string
)

// Build compiles the solver from gdkit's source and returns the page that holds it.
func Build(ctx context.Context, source string) (handout.Extra, error) {
	wasm, loader, err := compile(ctx, source)
	if err != nil {
		return handout.Extra{}, fmt.Errorf("cannot build the playground: %w", err)
	}
	return handout.Extra{
		File: "playground.html", Title: "The playground",
		Summary: "Race the methods on a function of your own, and send a link to what you see.",
		Body: template.HTML(body +
			`<script type="text/plain" id="solver">` + pack.Base64(wasm) + "</script>\n" +
			`<script type="text/plain" id="worker">` + string(loader) + worker + "</script>\n" +
			"<script>(() => {" + drawing + controls + page + "})()</script>"),
	}, nil
}

// compile also returns the JavaScript that loads WebAssembly of this version of Go.
func compile(ctx context.Context, source string) (wasm, loader []byte, err error) {
	scratch, err := os.MkdirTemp("", "gdkit-")
	if err != nil {
		return nil, nil, err
	}
	defer os.RemoveAll(scratch)
	env, output := append(os.Environ(), "GOOS=js", "GOARCH=wasm", "GOWORK=off"), filepath.Join(scratch, "solver.wasm")
	if _, err := gotool.Run(ctx, source, env, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", output, "./internal/site/playground/wasm"); err != nil {
		return nil, nil, err
	}
	root, err := gotool.Run(ctx, source, env, "env", "GOROOT")
	if err != nil {
		return nil, nil, err
	}
	if loader, err = os.ReadFile(filepath.Join(strings.TrimSpace(root), "lib", "wasm", "wasm_exec.js")); err != nil {
		return nil, nil, err
	}
	wasm, err = os.ReadFile(output)
	return wasm, loader, err
}
