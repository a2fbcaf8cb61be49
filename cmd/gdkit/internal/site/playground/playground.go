// Package playground makes the handout page on which gdkit itself runs, as WebAssembly.
package playground

import (
	"context"
	"embed"
	"fmt"
	"html/template"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/bundle"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/handout"
	"github.com/gdkit-go/gdkit/internal/output/pack"
)

var (
	//go:embed body.html
	body string
	//go:embed worker.js
	worker string
	//go:embed style.css
	style string
	//go:embed controls.js dom.js draw.js link.js player.js plot.js report.js slider.js
	scripts embed.FS
	// It starts the page, so it comes after the others.
	//
	//go:embed page.js
	page string
)

// Build compiles the solver from gdkit's source and returns the page that holds it.
func Build(ctx context.Context, source string) (handout.Extra, error) {
	wasm, loader, err := compile(ctx, source)
	if err != nil {
		return handout.Extra{}, fmt.Errorf("cannot build the playground: %w", err)
	}
	content := "<style>" + style + "</style>\n" +
		body +
		`<script type="text/plain" id="solver">` + pack.Base64(wasm) + "</script>\n" +
		`<script type="text/plain" id="worker">` + string(loader) + pack.Script + worker + "</script>\n" +
		bundle.ScriptTag + "(() => {" + bundle.Of(scripts) + page + "})()</script>"
	return handout.Extra{
		File:    "playground.html",
		Title:   "The playground",
		Summary: "Race the methods on a function of your own, and send a link to what you see.",
		Body:    template.HTML(content),
	}, nil
}

// compile returns the solver, and the JavaScript that loads WebAssembly of this version of Go.
func compile(ctx context.Context, source string) (wasm, loader []byte, err error) {
	wasm, err = gotool.BuildForBrowser(ctx, source, "./cmd/gdkit/internal/site/playground/wasm")
	if err != nil {
		return nil, nil, err
	}
	root, err := gotool.Root(ctx, source)
	if err != nil {
		return nil, nil, err
	}
	loader, err = gotool.WasmLoader(root)
	return wasm, loader, err
}
