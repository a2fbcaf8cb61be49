package tabular

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// Separators that are not one character.
const (
	spaces     = ' '
	wideSpaces = -1 // two or more, or a tab, so that a cell may hold single ones
	oneColumn  = -2
)

// splitter cuts text into records. encoding/csv will not do: it knows neither
// aligned columns nor lone carriage returns, and if it is to allow a quote inside
// a cell, it lets an unclosed one swallow the following rows without a word.
type splitter struct {
	lines     *bufio.Scanner
	line      int
	separator rune
	cells     []cell
}

func scanLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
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

func split(text io.Reader, separator rune, skip int, visit func(record) error) error {
	s := splitter{lines: bufio.NewScanner(text), separator: separator}
	s.lines.Buffer(make([]byte, 1<<16), maxRecord)
	s.lines.Split(scanLines)
	for s.scan() {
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
	if errors.Is(s.lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d MB", s.line+1, maxRecord>>20)
	}
	return s.lines.Err()
}

func (s *splitter) scan() bool {
	ok := s.lines.Scan()
	if ok {
		s.line++
	}
	return ok
}

func blank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == 0x1a }

func (s *splitter) padding(r rune) bool { return blank(r) && (r != s.separator || r == spaces) }

func (s *splitter) record() (row record, err error) {
	row.line, s.cells = s.line, s.cells[:0]
	rest := strings.TrimPrefix(s.lines.Text(), "ï»¿") // a byte-order mark, read as Windows-1252
	if strings.IndexByte(rest, 0) >= 0 {
		return row, fmt.Errorf("line %d has a zero byte, so the file is not text", s.line)
	}
	comment := strings.HasPrefix(rest, "# ")
	for more := true; more; {
		if len(s.cells) == MaxColumns {
			return row, fmt.Errorf("line %d has more than the limit of %d columns", row.line, MaxColumns)
		}
		var content, after string
		rest = strings.TrimLeftFunc(rest, s.padding)
		if quote := s.openingQuote(rest); quote != "" && !comment {
			row.quoted = row.quoted || len(s.cells) == 0
			if content, rest, err = s.quoted(rest[1:], quote); err != nil {
				return row, err
			}
		}
		after, rest, more = s.cut(rest)
		s.cells = append(s.cells, cell{Text: strings.TrimFunc(content+after, blank)})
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
	aligned := s.separator == spaces || s.separator == wideSpaces
	return next == "" || aligned && next != rest || strings.HasPrefix(next, string(s.separator))
}

func (s *splitter) cut(text string) (before, after string, more bool) {
	end := -1
	switch s.separator {
	case oneColumn:
	case spaces:
		end = strings.IndexAny(text, " \t")
	case wideSpaces:
		for i := 0; i < len(text) && end < 0; i++ {
			if text[i] == '\t' || text[i] == ' ' && i+1 < len(text) && (text[i+1] == ' ' || text[i+1] == '\t') {
				end = i
			}
		}
	default:
		if end = strings.IndexRune(text, s.separator); end >= 0 {
			return text[:end], text[end+len(string(s.separator)):], true
		}
	}
	if end < 0 {
		return text, "", false
	}
	after = strings.TrimLeftFunc(text[end:], blank)
	return text[:end], after, after != ""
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
			rest = s.lines.Text()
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
