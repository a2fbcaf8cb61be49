package markdown

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// A Formula is a piece of TeX on a page.
type Formula struct {
	TeX     string
	Source  string // with its delimiters
	Display bool
	Node    *html.Node // the text node that holds its source, and nothing else
}

// Formulas finds the formulas beneath parent as MathJax does, in order. It gives each a text node
// of its own.
func Formulas(parent *html.Node) (formulas []Formula) {
	var run []*html.Node // a formula can cross a line break, but no other element
	for _, n := range slices.Collect(parent.ChildNodes()) {
		if n.Type != html.ElementNode || n.DataAtom == atom.Br || n.DataAtom == atom.Wbr {
			run = append(run, n)
			continue
		}
		formulas = append(formulas, splitRun(run)...)
		run = nil
		if !isSkipped(n) {
			formulas = append(formulas, Formulas(n)...)
		}
	}
	return append(formulas, splitRun(run)...)
}

// isSkipped reports whether MathJax looks for no formula in the element.
func isSkipped(n *html.Node) bool {
	switch n.DataAtom {
	case atom.Script, atom.Noscript, atom.Style, atom.Textarea,
		atom.Pre, atom.Code, atom.Svg, atom.Math:
		return true
	}
	return slices.Contains(strings.Fields(Attr(n, "class")), "mathjax_ignore")
}

// lineBreak stands for a br element in a run's text. HTML's parser leaves no such character there.
const lineBreak = "\x00"

// openerOrEscape matches the start of a formula, or an escaped backslash or dollar sign.
var openerOrEscape = regexp.MustCompile(
	`\$\$?|\\[([]|\\begin\s*\{([^}]*)\}|\\[\\$]|\\(?:eq)?ref\s*\{[^}]*\}`)

// htmlClosers has the closing delimiter for each opening one, as they stand in HTML.
var htmlClosers = map[string]string{"$": "$", "$$": "$$", `\(`: `\)`, `\[`: `\]`}

// splitRun returns the formulas in a run of sibling nodes. If the run has a formula or an escape,
// it is replaced by nodes for the formulas and for the plain text between them.
func splitRun(run []*html.Node) (formulas []Formula) {
	text := textOfRun(run)
	if !openerOrEscape.MatchString(text) {
		return nil
	}
	first := run[0]
	var plain strings.Builder
	for {
		found := openerOrEscape.FindStringIndex(text)
		if found == nil {
			break
		}
		plain.WriteString(text[:found[0]])
		opener := text[found[0]:found[1]]
		text = text[found[1]:]
		if opener == `\\` || opener == `\$` {
			plain.WriteString(opener[1:])
			continue
		}
		f, rest, isClosed := cutFormula(opener, text)
		if !isClosed {
			plain.WriteString(opener)
			continue
		}
		text = rest
		insertTextBefore(first, plain.String())
		plain.Reset()
		first.Parent.InsertBefore(f.Node, first)
		formulas = append(formulas, f)
	}
	plain.WriteString(text)
	insertTextBefore(first, plain.String())
	for _, n := range run {
		n.Parent.RemoveChild(n)
	}
	return formulas
}

func textOfRun(run []*html.Node) string {
	var text strings.Builder
	for _, n := range run {
		if n.Type == html.TextNode {
			text.WriteString(n.Data)
		} else if n.DataAtom == atom.Br {
			text.WriteString(lineBreak)
		}
	}
	return text.String()
}

// insertTextBefore turns a run's text back into text nodes and br elements.
func insertTextBefore(next *html.Node, text string) {
	for i, line := range strings.Split(text, lineBreak) {
		if i > 0 {
			next.Parent.InsertBefore(Element("br"), next)
		}
		next.Parent.InsertBefore(&html.Node{Type: html.TextNode, Data: line}, next)
	}
}

// cutFormula returns the formula that opener begins, and what is left of the text that follows
// the opener. A \ref or an \eqref is a whole formula by itself.
func cutFormula(opener, text string) (f Formula, rest string, isClosed bool) {
	closer := htmlClosers[opener]
	isEnvironment := strings.HasPrefix(opener, `\begin`)
	var closerStart, closerEnd int
	switch {
	case closer != "":
		closerStart, closerEnd = findCloser(text, regexp.QuoteMeta(closer))
	case isEnvironment:
		nameInBraces := opener[strings.Index(opener, "{"):]
		_, closerEnd = findCloser(text, `\\end\s*`+regexp.QuoteMeta(nameInBraces))
	}
	if closerEnd < 0 {
		return f, text, false
	}
	f.Source = strings.ReplaceAll(opener+text[:closerEnd], lineBreak, "\n")
	f.TeX = f.Source
	if closer != "" {
		f.TeX = f.Source[len(opener) : len(opener)+closerStart]
	}
	f.Display = opener == "$$" || opener == `\[` || isEnvironment
	f.Node = &html.Node{Type: html.TextNode, Data: f.Source}
	return f, text[closerEnd:], true
}

// findCloser returns where the pattern first matches outside braces, or -1 and -1.
//
// If it matches only inside braces, MathJax leaves the source on the page. Here the first such
// match ends a formula, so that the missing brace is reported.
func findCloser(text, pattern string) (start, end int) {
	tokens := regexp.MustCompile(`(` + pattern + `)|\\.|[{}]`)
	start, end = -1, -1
	offset, depth := 0, 0
	for {
		found := tokens.FindStringSubmatchIndex(text[offset:])
		if found == nil {
			return start, end
		}
		tokenStart, tokenEnd := offset+found[0], offset+found[1]
		isCloser := found[2] >= 0
		switch {
		case isCloser && depth == 0:
			return tokenStart, tokenEnd
		case isCloser && start < 0:
			start, end = tokenStart, tokenEnd
		case text[tokenStart] == '{':
			depth++
		case text[tokenStart] == '}':
			depth = max(0, depth-1)
		}
		offset = tokenEnd
	}
}
