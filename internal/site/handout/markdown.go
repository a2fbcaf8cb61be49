package handout

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"

	"github.com/microcosm-cc/bluemonday"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/util"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/site/tex"
)

// Formulas and code pass through Markdown and the sanitiser as numbered tokens,
// between two characters of Unicode's private area.
var token = regexp.MustCompile(`\x{E000}(\d+)\x{E001}`)

// Markdown may hold HTML. As in Jupyter, scripts and the like are removed from it.
var sanitiser = func() *bluemonday.Policy {
	p := bluemonday.UGCPolicy().RequireNoFollowOnLinks(false).AllowURLSchemes("attachment", "data")
	p.AllowDataURIImages()
	p.AllowElements("kbd", "center")
	p.AllowStyles("text-align").Globally()
	return p
}()

// prose renders one piece of Markdown.
type prose struct {
	*page
	cell   *nbformat.Cell
	source string
	pieces []piece

	extraLinks map[string]string // addresses, by their stand-ins
}

type piece struct {
	formula *tex.Formula
	html    string
}

func (p *page) markdown(cell *nbformat.Cell, source string) (string, error) {
	r := &prose{page: p, cell: cell, source: strings.ReplaceAll(source, "\ue000", "\ufffd"), extraLinks: map[string]string{}}
	var masked strings.Builder
	at := 0
	for _, f := range tex.Find(r.source) {
		masked.WriteString(r.source[at:f.From] + r.token(piece{formula: &f}))
		at = f.To
	}
	masked.WriteString(r.source[at:])

	var rendered bytes.Buffer
	converter := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithParserOptions(parser.WithASTTransformers(util.Prioritized(r, 1))),
		goldmark.WithRendererOptions(goldhtml.WithUnsafe(), renderer.WithNodeRenderers(util.Prioritized(r, 1))))
	if err := converter.Convert([]byte(masked.String()), &rendered); err != nil {
		return "", err
	}
	body := sanitiser.Sanitize(r.withStandIns(rendered.String()))
	body = tag.ReplaceAllStringFunc(body, func(t string) string { return r.unmask(t, html.EscapeString) })
	body, err := r.resolveLinks(body)
	if err != nil {
		return "", err
	}
	return r.fill(r.markHeadings(dressing.Replace(r.withoutStandIns(body))))
}

// dressing adds what style.css knows tables and folds by.
var dressing = strings.NewReplacer("<table", `<div class="wide" tabindex="0"><table`, "</table>", "</table></div>", "<details", `<details class="aside"`)

func (r *prose) token(p piece) string {
	r.pieces = append(r.pieces, p)
	return fmt.Sprintf("\ue000%d\ue001", len(r.pieces)-1)
}

func (r *prose) replaceTokens(text string, with func(piece) string) string {
	return token.ReplaceAllStringFunc(text, func(t string) string {
		n, err := strconv.Atoi(token.FindStringSubmatch(t)[1])
		if err != nil || n >= len(r.pieces) {
			return t
		}
		return with(r.pieces[n])
	})
}

// unmask puts back, as they were typed, formulas that turned out to be in code or in an attribute.
func (r *prose) unmask(text string, escape func(string) string) string {
	return r.replaceTokens(text, func(p piece) string {
		if p.formula == nil {
			return ""
		}
		return escape(r.source[p.formula.From:p.formula.To])
	})
}

// Punctuation must not wrap away from the formula before it.
var punctuated = regexp.MustCompile(`\(?` + token.String() + `([.,;:)?]+|-\pL+)`)

func (r *prose) fill(body string) (filled string, err error) {
	body = punctuated.ReplaceAllString(body, `<span class="joined">$0</span>`)
	filled = r.replaceTokens(body, func(p piece) string {
		if p.formula == nil {
			return p.html
		}
		svg, bad := r.typesetter.HTML(*p.formula)
		if bad != nil {
			err = cmp.Or(err, r.fault(p.formula.From, "bad TeX: "+bad.Error()))
		}
		return svg
	})
	return filled, err
}

func (r *prose) fault(offset int, problem string) error {
	line := 0
	if r.cell.Type == "markdown" && offset >= 0 {
		line = 1 + strings.Count(r.source[:offset], "\n")
	}
	return r.notebook.Fault(r.cell.Number, line, problem)
}

// RegisterFuncs makes goldmark hand its code blocks to the highlighter.
func (r *prose) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	render := func(w util.BufWriter, source []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		language := ""
		if fenced, ok := node.(*ast.FencedCodeBlock); ok {
			language = string(fenced.Language(source))
		}
		code := r.unmask(string(node.Lines().Value(source)), strings.Clone)
		_, err := w.WriteString(r.token(piece{html: `<div class="listing">` + highlight(code, language) + "</div>"}) + "\n")
		return ast.WalkContinue, err
	}
	registry.Register(ast.KindFencedCodeBlock, render)
	registry.Register(ast.KindCodeBlock, render)
}

var (
	tag       = regexp.MustCompile(`<[^>]*>`)
	heading   = regexp.MustCompile(`(?s)<h([1-6])[^>]*>(.*?)</h[1-6]>`)
	paragraph = regexp.MustCompile(`(?s)<p>(.*?)</p>`)
)

// markHeadings gives headings the ids that Jupyter does, and notes the title, the first sentence and the contents.
func (r *prose) markHeadings(body string) string {
	plain := func(markup string) string {
		return r.unmask(html.UnescapeString(tag.ReplaceAllString(markup, "")), func(f string) string { return strings.Trim(f, "$") })
	}
	if first := paragraph.FindStringSubmatch(body); first != nil && r.firstSentence == "" && !r.cell.Tagged(nbformat.Solution) {
		r.firstSentence = strings.TrimSpace(strings.SplitAfter(strings.Join(strings.Fields(plain(first[1])), " "), ". ")[0])
	}
	return heading.ReplaceAllStringFunc(body, func(h string) string {
		parts := heading.FindStringSubmatch(h)
		level, words := parts[1], plain(parts[2])
		id := strings.ReplaceAll(words, " ", "-")
		for r.ids[id] {
			id += "-"
		}
		r.ids[id] = true
		if level == "1" && r.Title == "" {
			r.Title = words
		} else if level <= "2" && !r.cell.Tagged(nbformat.Solution) {
			r.Contents = append(r.Contents, link{"#" + id, words})
		}
		return fmt.Sprintf(`<h%s id="%s">%s</h%[1]s>`, level, html.EscapeString(id), parts[2])
	})
}
