package handout

import (
	"bytes"
	"embed"
	"html/template"
	"net/url"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/bundle"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
)

var (
	//go:embed *.html *.css
	assets embed.FS
	//go:embed *.js
	scripts embed.FS
)

var templates = template.Must(template.New("").Funcs(templateFuncs).ParseFS(assets, "*.html"))

var templateFuncs = template.FuncMap{
	"style": func(file string) (template.CSS, error) {
		style, err := assets.ReadFile(file)
		return template.CSS(style), err
	},
	"editorStyle": func() template.CSS { return template.CSS(editor.Style()) },
	"script":      func() template.JS { return template.JS(bundle.Of(scripts)) },
	"nonce":       func() string { return bundle.Nonce },
	"stamp":       func() template.HTML { return blankStamp },
	"href":        func(file string) string { return "./" + url.PathEscape(file) },
}

// executeTemplate returns a page whose stamp is blank. No build replaces a page that is left so.
func executeTemplate(name string, data any) ([]byte, error) {
	var content bytes.Buffer
	err := templates.ExecuteTemplate(&content, name, data)
	return content.Bytes(), err
}
