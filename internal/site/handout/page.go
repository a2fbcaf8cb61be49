package handout

import (
	"cmp"
	"html"
	"html/template"
	"strings"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/internal/site/tex"
)

const solutionFold = "<details><summary>Solution</summary>"

type link struct{ Target, Words string }

// page is one HTML file. Its exported fields are for the template.
type page struct {
	File, Title, Summary string
	Contents             []link
	Opening, Body        template.HTML // the contents stand between them
	Previous, Next       *page
	Listed               []*page // on the index

	notebook   *nbformat.Notebook
	editor     *editor.Editor
	neighbours map[string]bool // the names of the notebooks that get a page
	typesetter tex.Typesetter
	ids        map[string]bool
}

func (p *page) render(solutions bool) error {
	var body strings.Builder
	open := false // inside a folded solution
	for i, cell := range editor.HandedOut(p.notebook, solutions) {
		solution := cell.Tagged(nbformat.Solution)
		content, err := p.cell(cell)
		if err != nil {
			return err
		}
		if i == 0 && p.Title != "" && len(p.Contents) == 0 {
			p.Opening = template.HTML(content)
			continue
		}
		if solution && !open {
			body.WriteString(`<details class="solution"><summary>Solution</summary>`)
		} else if open && !solution {
			body.WriteString("</details>\n")
		}
		open = solution
		body.WriteString(content)
	}
	if open {
		body.WriteString("</details>\n")
	}
	if p.Title == "" {
		p.Title = p.notebook.Name()
		p.Opening = template.HTML("<h1>" + html.EscapeString(p.Title) + "</h1>")
	}
	end, err := p.editor.End()
	p.Body = template.HTML(body.String() + p.typesetter.Glyphs() + end)
	return err
}

func (p *page) cell(cell *nbformat.Cell) (string, error) {
	source := string(cell.Source)
	switch {
	case cell.Type != "code" && strings.TrimSpace(source) == "":
		return "", nil
	case cell.Type == "markdown":
		// In Jupyter, only this folds a solution's prose. The page has a fold of its own.
		if inner, folded := strings.CutPrefix(source, solutionFold); folded && cell.Tagged(nbformat.Solution) {
			source = strings.TrimSuffix(strings.TrimSpace(inner), "</details>")
		}
		return p.markdown(cell, source)
	case cell.Type != "code":
		return highlight(source, ""), nil
	}
	content := highlight(source, "go")
	if cell.Tagged(nbformat.Live) {
		content += `<p class="notice">This cell has live controls, so it needs a local JupyterLab: <code>go run ./cmd/gdkit lab</code>.</p>`
	}
	for _, output := range cell.Outputs {
		shown, err := p.output(cell, output)
		if err != nil {
			return "", err
		}
		content += `<div class="output">` + shown + "</div>"
	}
	content = `<div class="cell" ` + p.editor.Attributes(cell) + ">" + content + "</div>"
	if cell.Tagged(nbformat.SetUp) {
		return `<details class="setup"><summary>Set-up</summary>` + content + "</details>\n", nil
	}
	return content + "\n", nil
}

func (p *page) output(cell *nbformat.Cell, o nbformat.Output) (string, error) {
	if markup, ok := o.Data["text/html"]; ok {
		return string(markup), nil // the notebook's own program made it
	}
	if markdown := cmp.Or(o.Data["text/markdown"], o.Data["text/latex"]); markdown != "" {
		return p.markdown(cell, string(markdown))
	}
	if uri := imageIn(o.Data); uri != "" {
		return `<img src="` + html.EscapeString(uri) + `" alt="` + html.EscapeString(cmp.Or(o.Plain(), "A figure")) + `">`, nil
	}
	return `<pre tabindex="0">` + html.EscapeString(o.OnAPage()) + "</pre>", nil
}
