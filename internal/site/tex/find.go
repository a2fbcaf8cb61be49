package tex

import (
	"regexp"
	"strings"
)

// A Formula is a piece of TeX in a text.
type Formula struct {
	TeX      string
	Display  bool
	From, To int // its bytes in the text, with the dollar signs
}

var (
	// What can open a formula, or a stretch in which a dollar sign is only that.
	opening    = regexp.MustCompile("(?m)^[ >]*(?:```+|~~~+)|`+|\\\\begin\\{[a-z]+\\*?\\}|\\\\.|\\$\\$?")
	inlineBody = regexp.MustCompile(`^(?s:\\.|[^\\$])+\$`)
	blankLine  = regexp.MustCompile(`\n[ \t>]*\n`)
	quoteMarks = regexp.MustCompile(`\n *(> ?)+`)
)

// Find returns the formulas in Markdown. As in Jupyter they are found before the
// Markdown is read, so that their stars and underscores are left alone.
func Find(text string) (formulas []Formula) {
	for at := 0; ; {
		found := opening.FindStringIndex(text[at:])
		if found == nil {
			return formulas
		}
		from, after := at+found[0], at+found[1]
		f, length := read(text[from:after], text[after:])
		if at = after + length; f.TeX == "" {
			continue
		}
		if line := text[strings.LastIndex(text[:from], "\n")+1:]; strings.HasPrefix(strings.TrimLeft(line, " "), ">") {
			f.TeX = quoteMarks.ReplaceAllString(f.TeX, "\n")
		}
		f.From, f.To = from, at
		formulas = append(formulas, f)
	}
}

// read returns the formula that opener begins, if any, and how much of rest belongs to the opener.
func read(opener, rest string) (f Formula, length int) {
	paragraph := rest
	if end := blankLine.FindStringIndex(rest); end != nil {
		paragraph = rest[:end[0]]
	}
	through := func(text, closer string) int {
		if i := strings.Index(text, closer); i >= 0 {
			return i + len(closer)
		}
		return 0
	}
	switch fence := strings.TrimLeft(opener, " >"); {
	case opener == "$$":
		if length = through(paragraph, "$$"); length > 0 {
			f = Formula{TeX: rest[:length-2], Display: true}
		}
	case opener == "$":
		// In "$5 and $10" a digit follows the second sign, and these are prices.
		body := inlineBody.FindString(paragraph)
		if next := rest[len(body):] + " "; body != "" && !isDigit(next[0]) {
			f, length = Formula{TeX: body[:len(body)-1]}, len(body)
		}
	case strings.HasPrefix(opener, `\begin`):
		if length = through(paragraph, `\end`+strings.TrimPrefix(opener, `\begin`)); length > 0 {
			f = Formula{TeX: opener + rest[:length], Display: true}
		}
	case strings.HasPrefix(fence, "```") || strings.HasPrefix(fence, "~~~"):
		length = through(rest, fence)
	case fence[0] == '`':
		length = through(paragraph, fence)
	}
	return f, length
}
