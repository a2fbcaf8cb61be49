package handout

import (
	"cmp"
	"html"
	"html/template"
	"regexp"
	"strings"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/site/editor"
	"github.com/gdkit-go/gdkit/internal/site/tex"
)

type link struct{ Target, Words string }

// page is one HTML file. Its exported fields are for the template.
type page struct {
	File, Title    string
	Contents       []link
	Opening, Body  template.HTML // the contents stand between them
	Previous, Next *page

	notebook      *nbformat.Notebook
	editor        *editor.Editor
	neighbours    map[string]bool // the names of the notebooks that get a page
	extras        []Extra
	typesetter    tex.Typesetter
	ids           map[string]bool
	firstSentence string
}

func (p *page) render(withSolutions bool) error {
	var body strings.Builder
	open := false // inside a folded solution
	opening := 0  // the length of what comes before the contents
	for _, cell := range inPageOrder(editor.HandedOut(p.notebook, withSolutions)) {
		solution, listed := cell.Tagged(nbformat.Solution), len(p.Contents)
		content, err := p.cell(cell)
		if err != nil {
			return err
		}
		if solution && !open {
			body.WriteString(`<details class="solution"><summary>Solution</summary>`)
		} else if open && !solution {
			body.WriteString("</details>\n")
		}
		open = solution
		if listed == 0 && len(p.Contents) > 0 {
			opening = body.Len() + placeBefore(p.Contents[0], content)
		}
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
	p.Opening += template.HTML(body.String()[:opening])
	p.Body = template.HTML(body.String()[opening:] + p.typesetter.Glyphs() + end)
	return err
}

var container = regexp.MustCompile(`<(/?)(?:blockquote|center|details|div|ol|ul|section|table)\b`)

// placeBefore returns where a heading begins in a cell's HTML, or where the outermost element that holds it does.
func placeBefore(heading link, content string) int {
	before, _, _ := strings.Cut(content, ` id="`+html.EscapeString(heading.Target[1:])+`">`)
	depth, outermost := 0, 0
	for _, found := range container.FindAllStringSubmatchIndex(before, -1) {
		if closes := found[3] > found[2]; closes {
			depth = max(0, depth-1)
		} else if depth++; depth == 1 {
			outermost = found[0]
		}
	}
	if depth > 0 {
		return outermost
	}
	return max(0, strings.LastIndex(before, "<"))
}

func (p *page) cell(cell *nbformat.Cell) (string, error) {
	source := string(cell.Source)
	switch {
	case cell.Type != "code" && strings.TrimSpace(source) == "":
		return "", nil
	case cell.Type == "markdown":
		// In Jupyter, only this folds a solution's prose. The page has a fold of its own.
		if cell.Tagged(nbformat.Solution) {
			source = solutions.Prose(source)
		}
		return p.markdown(cell, source)
	case cell.Type != "code":
		return highlight(source, ""), nil
	}
	code, content := highlight(source, "go"), ""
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
	if foldsItsCode(cell) {
		content += foldedCode(cell, code)
	} else {
		content = code + content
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
