// Package view is what a notebook can display: blocks that write themselves
// both as HTML and as plain text.
//
// The HTML keeps to what JupyterLab allows in an untrusted notebook: tables,
// images and simple style attributes. Colours are inherited or translucent, so
// that they suit a light theme and a dark one.
package view

import (
	"html"
	"strings"
)

// A Block is one thing to display. Its HTML has a line for each part that may
// also occur in another block, which lets a widget store such parts once.
type Block interface {
	// HTML draws figures as images, or with inline set as svg elements.
	HTML(inline bool) string
	Text() string
}

// A Viewer is a value that makes its own block. It lets package show display the types of
// a package that it does not import.
type Viewer interface {
	View() Block
}

// Output wraps HTML as a whole output. The classes stop both versions of
// MathJax from typesetting a label that has dollar signs in it.
func Output(inner string) string {
	return `<div class="gdkit mathjax_ignore tex2jax_ignore">` + inner + "</div>"
}

// Escape makes text safe in HTML and XML, and keeps it on one line.
func Escape(text string) string {
	return html.EscapeString(Printable(text))
}

// Printable replaces control characters, which XML forbids and a terminal obeys.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r >= 0x7f && r < 0xa0 || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text)
}

// Paragraph is plain text. Its line breaks are kept.
type Paragraph string

// HTML implements [Block].
func (p Paragraph) HTML(bool) string {
	lines := strings.Split(string(p), "\n")
	for i, line := range lines {
		lines[i] = Escape(line)
	}
	return `<p style="white-space:pre-wrap;margin:6px 0">` + strings.Join(lines, "<br>") + "</p>\n"
}

// Text implements [Block].
func (p Paragraph) Text() string { return string(p) }

// Stack is blocks one above another.
type Stack []Block

// HTML implements [Block].
func (s Stack) HTML(inline bool) string { return wrapEach(s, "<div>", inline) }

// Text implements [Block].
func (s Stack) Text() string {
	parts := make([]string, len(s))
	for i, b := range s {
		parts[i] = b.Text()
	}
	return strings.Join(parts, "\n\n")
}

// Row is blocks side by side, wrapping where the page is narrow.
type Row []Block

// HTML implements [Block].
func (r Row) HTML(inline bool) string {
	const style = "display:inline-block;vertical-align:top;max-width:100%;margin-right:6px"
	return wrapEach(r, `<div style="`+style+`">`, inline)
}

// Text implements [Block].
func (r Row) Text() string { return Stack(r).Text() }

func wrapEach(blocks []Block, open string, inline bool) string {
	var b strings.Builder
	for _, block := range blocks {
		b.WriteString(open + "\n" + block.HTML(inline) + "</div>\n")
	}
	return b.String()
}

// Leaves returns the blocks inside b that are neither stacks nor rows.
func Leaves(b Block) (leaves []Block) {
	var children []Block
	switch b := b.(type) {
	case Stack:
		children = b
	case Row:
		children = b
	default:
		return []Block{b}
	}
	for _, child := range children {
		leaves = append(leaves, Leaves(child)...)
	}
	return leaves
}
