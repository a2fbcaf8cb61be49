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
	Node    *html.Node // the text that holds its source, and nothing else
}

// Formulas finds them as MathJax does, in order, and gives each a node of its own.
func Formulas(parent *html.Node) (formulas []Formula) {
	var run []*html.Node // a formula can cross a line break, but no other element
	for _, n := range slices.Collect(parent.ChildNodes()) {
		if n.Type != html.ElementNode || n.DataAtom == atom.Br || n.DataAtom == atom.Wbr {
			run = append(run, n)
			continue
		}
		formulas, run = append(formulas, formulasIn(run)...), nil
		if !isSkipped(n) {
			formulas = append(formulas, Formulas(n)...)
		}
	}
	return append(formulas, formulasIn(run)...)
}

func isSkipped(n *html.Node) bool {
	return slices.Contains([]atom.Atom{atom.Script, atom.Noscript, atom.Style, atom.Textarea, atom.Pre, atom.Code, atom.Svg, atom.Math}, n.DataAtom) ||
		slices.Contains(strings.Fields(Get(n, "class")), "mathjax_ignore")
}

// lineBreak stands for a br element in a run's text. HTML's parser leaves no such character there.
const lineBreak = "\x00"

var opener = regexp.MustCompile(`\$\$?|\\[([]|\\begin\s*\{([^}]*)\}|\\[\\$]|\\(?:eq)?ref\s*\{[^}]*\}`)

// formulasIn replaces a run of nodes, if it has a formula or an escaped dollar sign.
func formulasIn(run []*html.Node) (formulas []Formula) {
	var joined strings.Builder
	for _, n := range run {
		if n.Type == html.TextNode {
			joined.WriteString(n.Data)
		} else if n.DataAtom == atom.Br {
			joined.WriteString(lineBreak)
		}
	}
	text := joined.String()
	if !opener.MatchString(text) {
		return nil
	}
	insert := func(n *html.Node) { run[0].Parent.InsertBefore(n, run[0]) }
	var plain strings.Builder
	flush := func() {
		for i, line := range strings.Split(plain.String(), lineBreak) {
			if i > 0 {
				insert(Element("br"))
			}
			insert(&html.Node{Type: html.TextNode, Data: line})
		}
		plain.Reset()
	}
	for found := opener.FindStringSubmatchIndex(text); found != nil; found = opener.FindStringSubmatchIndex(text) {
		plain.WriteString(text[:found[0]])
		opening, rest := text[found[0]:found[1]], text[found[1]:]
		if opening == `\\` || opening == `\$` {
			plain.WriteString(opening[1:])
			text = rest
			continue
		}
		f, length := formulaFrom(opening, rest)
		if text = rest[length:]; f.Source == "" {
			plain.WriteString(opening)
			continue
		}
		flush()
		insert(f.Node)
		formulas = append(formulas, f)
	}
	plain.WriteString(text)
	flush()
	for _, n := range run {
		n.Parent.RemoveChild(n)
	}
	return formulas
}

// formulaFrom returns the one that opening begins, if any, and how much of the rest it takes.
func formulaFrom(opening, rest string) (f Formula, length int) {
	closer := map[string]string{"$": "$", "$$": "$$", `\(`: `\)`, `\[`: `\]`}[opening]
	var inside int
	switch {
	case closer != "":
		inside, length = closing(rest, regexp.QuoteMeta(closer))
	case strings.HasPrefix(opening, `\begin`):
		_, length = closing(rest, `\\end\s*`+regexp.QuoteMeta(opening[strings.Index(opening, "{"):]))
	}
	if length < 0 {
		return f, 0
	}
	f.Source = strings.ReplaceAll(opening+rest[:length], lineBreak, "\n")
	if f.TeX = f.Source; closer != "" {
		f.TeX = f.Source[len(opening) : len(opening)+inside]
	}
	f.Display = opening == "$$" || opening == `\[` || strings.HasPrefix(opening, `\begin`)
	f.Node = &html.Node{Type: html.TextNode, Data: f.Source}
	return f, length
}

// closing returns where the first closer outside braces begins and ends, or -1. If there is one only inside
// braces, MathJax leaves the source on the page. Here it makes a formula, so that the missing brace is reported.
func closing(text, closer string) (from, to int) {
	marks := regexp.MustCompile(`(` + closer + `)|\\.|[{}]`)
	from, to = -1, -1
	for at, depth := 0, 0; ; {
		found := marks.FindStringSubmatchIndex(text[at:])
		switch {
		case found == nil:
			return from, to
		case found[2] >= 0 && depth == 0:
			return at + found[0], at + found[1]
		case found[2] >= 0 && from < 0:
			from, to = at+found[0], at+found[1]
		case text[at+found[0]] == '{':
			depth++
		case text[at+found[0]] == '}':
			depth = max(0, depth-1)
		}
		at += found[1]
	}
}
