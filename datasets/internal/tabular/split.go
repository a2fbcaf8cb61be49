package tabular

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Separators that are not one character.
const (
	spaces    = ' ' // any run of them, or of tabs
	oneColumn = -1
	uncut     = -2 // the lines as they are, without cells
	sheet     = -3 // a workbook's own cells
)

// splitter cuts text into records. encoding/csv will not do: it knows neither
// aligned columns nor lone carriage returns, and if it is to allow a quote inside
// a cell, it lets an unclosed one swallow the following rows without a word.
type splitter struct {
	next      func() (line string, ok bool)
	text      string // the last that next gave
	tabbed    bool   // that has a tab
	line      int
	separator rune
	cells     []cell
}

func scanLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := -1
	for at := 0; at < len(data) && end < 0; at += 512 { // in steps, or a file with only one kind of line end would be searched far for the other
		part := data[at:min(at+512, len(data))]
		line, _, ended := bytes.Cut(part, []byte{'\n'})
		if line, _, returned := bytes.Cut(line, []byte{'\r'}); ended || returned {
			end = at + len(line)
		}
	}
	if end < 0 {
		if atEOF && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	}
	// Python on Windows is apt to write \r\r\n.
	switch ending := string(data[end:min(end+3, len(data))]); {
	case ending == "\r\r\n":
		return end + 3, data[:end], nil
	case strings.HasPrefix(ending, "\r\n"):
		return end + 2, data[:end], nil
	case ending[0] == '\r' && len(ending) < 3 && !atEOF:
		return 0, nil, nil
	}
	return end + 1, data[:end], nil
}

// split visits the records after line skip, and up to line last unless that is 0.
func split(text io.Reader, separator rune, skip, last int, visit func(record) error) error {
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, 1<<16), maxRecord)
	lines.Split(scanLines)
	s := splitter{separator: separator, next: func() (string, bool) {
		ok := lines.Scan()
		return lines.Text(), ok
	}}
	for (last == 0 || s.line < last) && s.scan() {
		if s.line <= skip {
			continue
		}
		row, err := s.record()
		if err == nil {
			err = visit(row)
		}
		if err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d MB", s.line+1, maxRecord>>20)
	}
	return lines.Err()
}

func (s *splitter) scan() (ok bool) {
	if s.text, ok = s.next(); ok {
		s.line, s.tabbed = s.line+1, strings.Contains(s.text, "\t")
	}
	return ok
}

func blank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == 0x1a }

func (s *splitter) padding(r rune) bool { return blank(r) && (r != s.separator || r == spaces) }

// bare reports that a text has no padding at either end, and no quote at its start. Most cells are so.
func bare(text string) bool {
	return text != "" && text[0] > '\'' && text[0] < utf8.RuneSelf && text[len(text)-1] > ' ' && text[len(text)-1] < utf8.RuneSelf
}

func (s *splitter) record() (row record, err error) {
	rest := strings.TrimPrefix(strings.TrimPrefix(s.text, "\ufeff"), "ï»¿") // a byte-order mark, and one read as Windows-1252
	row.line, row.text, s.cells = s.line, rest, s.cells[:0]
	if strings.IndexByte(rest, 0) >= 0 {
		return row, fmt.Errorf("line %d has a zero byte, so the file is not text", s.line)
	}
	for more := s.separator != uncut; more; {
		if len(s.cells) == MaxColumns {
			return row, fmt.Errorf("line %d has more than the limit of %d columns", row.line, MaxColumns)
		}
		var c cell
		whole := rest
		if c.Text, rest, more = s.cut(whole); !bare(c.Text) {
			content := ""
			whole = strings.TrimLeftFunc(whole, s.padding)
			quote := s.openingQuote(whole)
			if quote != "" && !strings.HasPrefix(row.text, "# ") {
				if content, whole, err = s.quoted(whole[1:], quote); err != nil {
					return row, err
				}
			}
			c.Text, rest, more = s.cut(whole)
			c = cell{Text: strings.TrimFunc(content+c.Text, blank), quoted: quote != "" && strings.TrimSpace(c.Text) == ""}
		}
		s.cells = append(s.cells, c)
	}
	row.cells = s.cells
	return row, nil
}

// openingQuote takes an apostrophe for a quote only if another ends the cell.
func (s *splitter) openingQuote(rest string) string {
	if strings.HasPrefix(rest, `"`) {
		return `"`
	}
	if inside, ok := strings.CutPrefix(rest, "'"); ok {
		if _, after, closed := strings.Cut(inside, "'"); closed && s.endsCell(after) {
			return "'"
		}
	}
	return ""
}

func (s *splitter) endsCell(rest string) bool {
	next := strings.TrimLeftFunc(rest, s.padding)
	return next == "" || s.separator == spaces && next != rest || strings.HasPrefix(next, string(s.separator))
}

func (s *splitter) cut(text string) (before, after string, more bool) {
	end := strings.IndexRune(text, s.separator)
	if s.separator == spaces && s.tabbed {
		end = strings.IndexAny(text, " \t")
	}
	switch {
	case end < 0:
		return text, "", false
	case s.separator == spaces:
		after = strings.TrimLeftFunc(strings.TrimLeft(text[end:], " "), blank)
		return text[:end], after, after != ""
	}
	return text[:end], text[end+utf8.RuneLen(s.separator):], true
}

// quoted reads up to the closing quote, over line ends if need be.
func (s *splitter) quoted(rest, quote string) (content, after string, err error) {
	var text bytes.Buffer
	for first := s.line; ; {
		before, after, found := strings.Cut(rest, quote)
		text.WriteString(before)
		switch {
		case !found && text.Len() < maxRecord && s.scan():
			text.WriteByte('\n')
			rest = s.text
		case found && strings.HasPrefix(after, quote) && (!strings.HasSuffix(before, `\`) || !s.endsCell(after[1:])):
			text.WriteString(quote)
			rest = after[1:]
		case found && strings.HasSuffix(before, `\`) && !s.endsCell(after): // R escapes a quote like this
			text.Truncate(text.Len() - 1)
			text.WriteString(quote)
			rest = after
		case found && (s.line == first || s.endsCell(after)):
			return text.String(), after, nil
		default:
			return "", "", fmt.Errorf("line %d, column %d: a quote is opened and not closed", first, len(s.cells)+1)
		}
	}
}

func texts(cells []cell) []string {
	all := make([]string, len(cells))
	for j, c := range cells {
		all[j] = c.Text
	}
	return all
}

// used returns the number of cells up to the last that is not empty.
func used(cells []cell) int {
	n := len(cells)
	for n > 0 && cells[n-1].Text == "" {
		n--
	}
	return n
}

// leading returns the first cell that is not empty, and its place.
func leading(cells []cell) (cell, int) {
	j := slices.IndexFunc(cells, func(c cell) bool { return c.Text != "" })
	return cells[j], j
}
