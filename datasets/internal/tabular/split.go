package tabular

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Separators that are not one character.
const (
	spaces     = ' ' // any run of them, or of tabs
	oneColumn  = -1  // each line is one cell
	wholeLines = -2  // the lines as they are, without cells
	sheetCells = -3  // a workbook's own cells
)

// A splitter cuts text into records. encoding/csv will not do: it knows neither
// aligned columns nor lone carriage returns, and if it is to allow a quote inside
// a cell, it silently takes the rows after an unclosed one into that cell.
type splitter struct {
	next      func() (line string, ok bool)
	text      string // the current line
	hasTab    bool   // the current line may have a tab
	line      int
	separator rune
	cells     []cell // reused for each record
}

// scanLines is a [bufio.SplitFunc] for lines that end in \n, \r\n, \r, or the \r\r\n that Python
// on Windows is apt to write.
func scanLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := indexLineEnd(data)
	if end < 0 {
		if atEOF && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	}
	switch ending := string(data[end:min(end+3, len(data))]); {
	case ending == "\r\r\n":
		return end + 3, data[:end], nil
	case strings.HasPrefix(ending, "\r\n"):
		return end + 2, data[:end], nil
	case ending[0] == '\r' && len(ending) < 3 && !atEOF: // the rest of the ending may follow
		return 0, nil, nil
	}
	return end + 1, data[:end], nil
}

// indexLineEnd returns the index of the first \n or \r, or -1. It searches in blocks, since a
// file with only one of the two would otherwise be searched far for the other.
func indexLineEnd(data []byte) int {
	const blockSize = 512
	for at := 0; at < len(data); at += blockSize {
		block := data[at:min(at+blockSize, len(data))]
		line, _, hasLineFeed := bytes.Cut(block, []byte{'\n'})
		line, _, hasReturn := bytes.Cut(line, []byte{'\r'})
		if hasLineFeed || hasReturn {
			return at + len(line)
		}
	}
	return -1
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
		if err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d MB", s.line+1, maxRecord>>20)
	}
	return lines.Err()
}

// scan advances to the next line, and reports whether there is one.
func (s *splitter) scan() (ok bool) {
	s.text, ok = s.next()
	if ok {
		s.line++
		s.hasTab = strings.Contains(s.text, "\t")
	}
	return ok
}

// isBlank also counts a byte-order mark, a zero-width space and the end-of-file mark of DOS.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == 0x1a
}

func (s *splitter) isPadding(r rune) bool { return isBlank(r) && (r != s.separator || r == spaces) }

// isBare reports that a text surely has no padding at either end, and no quote at its start.
// It is the fast path, which most cells take.
func isBare(text string) bool {
	if text == "" {
		return false
	}
	first, last := text[0], text[len(text)-1]
	return first > '\'' && first < utf8.RuneSelf && last > ' ' && last < utf8.RuneSelf
}

// record splits the current line into cells. It scans on if a quoted cell has several lines.
func (s *splitter) record() (record, error) {
	rest := strings.TrimPrefix(s.text, "\ufeff")
	rest = strings.TrimPrefix(rest, "ï»¿") // a byte-order mark that was read as Windows-1252
	row := record{line: s.line, text: rest}
	s.cells = s.cells[:0]
	if strings.IndexByte(rest, 0) >= 0 {
		return row, fmt.Errorf("line %d has a zero byte, so the file is not text; if it is "+
			"UTF-32, or UTF-16 without a byte-order mark, give datasets.Encoding", s.line)
	}
	for more := s.separator != wholeLines; more; {
		if len(s.cells) == MaxColumns {
			return row, tooManyColumnsError(row.line)
		}
		var c cell
		start := rest
		c.Text, rest, more = s.cut(start)
		if !isBare(c.Text) {
			start = strings.TrimLeftFunc(start, s.isPadding)
			quote := s.openingQuote(start)
			inQuotes := ""
			if quote != "" && !strings.HasPrefix(row.text, "# ") { // a comment may leave one open
				var err error
				inQuotes, start, err = s.readQuoted(start[1:], quote)
				if err != nil {
					return row, err
				}
			}
			var unquoted string
			unquoted, rest, more = s.cut(start)
			c.Text = strings.TrimFunc(inQuotes+unquoted, isBlank)
			c.quoted = quote != "" && strings.TrimSpace(unquoted) == ""
		}
		s.cells = append(s.cells, c)
	}
	row.cells = s.cells
	return row, nil
}

// openingQuote returns the quote that rest begins with, if any.
// It takes an apostrophe for a quote only if another ends the cell.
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

// endsCell reports whether only padding comes before the next separator or the end of the line.
func (s *splitter) endsCell(rest string) bool {
	next := strings.TrimLeftFunc(rest, s.isPadding)
	return next == "" ||
		s.separator == spaces && next != rest ||
		strings.HasPrefix(next, string(s.separator))
}

// cut slices text around the first separator, and reports whether another cell follows.
func (s *splitter) cut(text string) (before, after string, more bool) {
	end := strings.IndexRune(text, s.separator)
	if s.separator == spaces && s.hasTab {
		end = strings.IndexAny(text, " \t")
	}
	switch {
	case end < 0:
		return text, "", false
	case s.separator == spaces:
		after = strings.TrimLeftFunc(strings.TrimLeft(text[end:], " "), isBlank)
		return text[:end], after, after != ""
	}
	return text[:end], text[end+utf8.RuneLen(s.separator):], true
}

// readQuoted reads up to the closing quote, over line ends if need be. A quote inside the cell
// is doubled, or follows a backslash as R writes it.
func (s *splitter) readQuoted(rest, quote string) (content, after string, err error) {
	var text bytes.Buffer
	firstLine := s.line
	unclosed := func() error {
		return fmt.Errorf("line %d, column %d: a quote is opened and not closed",
			firstLine, len(s.cells)+1)
	}
	for {
		before, after, found := strings.Cut(rest, quote)
		text.WriteString(before)
		if !found {
			if text.Len() >= maxRecord {
				return "", "", unclosed()
			}
			if ok := s.scan(); !ok {
				return "", "", unclosed()
			}
			text.WriteByte('\n')
			rest = s.text
			continue
		}
		doubled := strings.HasPrefix(after, quote)
		escaped := strings.HasSuffix(before, `\`)
		switch {
		case doubled && (!escaped || !s.endsCell(after[1:])):
			text.WriteString(quote)
			rest = after[1:]
		case escaped && !s.endsCell(after):
			text.Truncate(text.Len() - 1)
			text.WriteString(quote)
			rest = after
		case s.line == firstLine || s.endsCell(after):
			return text.String(), after, nil
		default:
			return "", "", unclosed()
		}
	}
}
