package view

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Tone colours a verdict. The word always carries the meaning too.
type Tone int

// The tones.
const (
	Plain Tone = iota
	Good
	Bad
	Caution
)

// A Cell is one entry of a [Table].
type Cell struct {
	Text    string
	Detail  string // a second, smaller line
	Numeric bool
	Tone    Tone
}

// HTML writes the cell's content.
func (c Cell) HTML() string {
	content := strings.ReplaceAll(Escape(c.Text), " = ", "&nbsp;=&nbsp;")
	if c.Tone != Plain {
		colour := [...]string{Good: "#00694d", Bad: "#b03a00", Caution: "#6b5d00"}[c.Tone]
		const badge = "color:#fff;padding:1px 7px;border-radius:9px;white-space:nowrap"
		content = `<span style="background-color:` + colour + ";" + badge + `">` + content + "</span>"
	}
	if c.Detail != "" {
		content += "<br><small>" + Escape(c.Detail) + "</small>"
	}
	return content
}

// A Table is rows of cells under a header, with notes beneath.
type Table struct {
	Title  string
	Header []string
	Rows   [][]Cell
	Notes  []string
}

func (t Table) columns() int {
	n := len(t.Header)
	for _, row := range t.Rows {
		n = max(n, len(row))
	}
	return n
}

// numeric reports whether column j holds a number, and so is aligned to the right.
func (t Table) numeric(j int) bool {
	return slices.ContainsFunc(t.Rows, func(row []Cell) bool { return j < len(row) && row[j].Numeric })
}

// HTML implements [Block].
func (t Table) HTML(bool) string {
	styles := make([]string, t.columns())
	for j := range styles {
		styles[j] = ` style="text-align:left">`
		if t.numeric(j) {
			styles[j] = ` style="text-align:right;white-space:nowrap">`
		}
	}
	var b strings.Builder
	if t.Title != "" {
		b.WriteString(`<p style="margin:8px 0 2px"><b>` + Escape(t.Title) + "</b></p>\n")
	}
	b.WriteString(`<div style="overflow-x:auto" tabindex="0">`)
	b.WriteString(`<table style="margin:4px 0;table-layout:auto"><thead><tr>`)
	for j, name := range t.Header {
		tag := "th"
		if name == "" {
			tag = "td" // an empty heading confuses screen readers
		}
		b.WriteString("<" + tag + styles[j] + Escape(name) + "</" + tag + ">")
	}
	b.WriteString("</tr></thead><tbody>\n")
	for _, row := range t.Rows {
		b.WriteString("<tr>")
		for j, cell := range row {
			b.WriteString("<td" + styles[j] + cell.HTML() + "</td>")
		}
		b.WriteString("</tr>\n")
	}
	b.WriteString("</tbody></table></div>\n")
	for _, note := range t.Notes {
		b.WriteString(`<p style="margin:2px 0"><small>` + Escape(note) + "</small></p>\n")
	}
	return b.String()
}

// Text implements [Block].
func (t Table) Text() string {
	grid := [][]string{slices.Clone(t.Header)}
	for _, row := range t.Rows {
		words := make([]string, len(row))
		for j, cell := range row {
			words[j] = cell.Text
			if cell.Detail != "" {
				words[j] += " [" + cell.Detail + "]"
			}
		}
		grid = append(grid, words)
	}
	for j := range t.columns() {
		align(grid, j, t.numeric(j))
	}
	lines := []string{t.Title}
	for _, words := range grid {
		lines = append(lines, strings.TrimRight(strings.Join(words, "  "), " "))
	}
	lines = append(lines, t.Notes...)
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return strings.TrimLeft(strings.Join(lines, "\n"), "\n")
}

// align pads the cells of column j to one width.
func align(grid [][]string, j int, right bool) {
	width := 0
	for _, words := range grid {
		if j < len(words) {
			width = max(width, utf8.RuneCountInString(words[j]))
		}
	}
	for _, words := range grid {
		if j >= len(words) {
			continue
		}
		padding := strings.Repeat(" ", width-utf8.RuneCountInString(words[j]))
		if right {
			words[j] = padding + words[j]
		} else {
			words[j] += padding
		}
	}
}

// Callout is a sentence after a coloured label.
type Callout struct {
	Label Cell
	Words string
}

// HTML implements [Block].
func (c Callout) HTML(bool) string {
	return `<p style="margin:6px 0">` + c.Label.HTML() + " " + Escape(c.Words) + "</p>\n"
}

// Text implements [Block].
func (c Callout) Text() string { return strings.TrimSuffix(c.Label.Text+": "+c.Words, ": ") }
