package tabular

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/gdkit-go/gdkit/datasets/internal/workbook"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

var otherFormats = map[string]string{
	"\xd0\xcf\x11\xe0": "an old xls workbook, or one with a password; save it as xlsx or CSV",
	"\x1f\x8b":         "compressed with gzip; unpack it first",
	"%PDF-":            "a PDF, not a table",
	"PAR1\x15":         "a Parquet file; save it as CSV",
	"<!doctype":        "a web page, not a table; download the raw file",
	"<html":            "a web page, not a table; download the raw file",
	"<?xml":            "XML, not a table; save it as CSV",
	"{\"":              "JSON, not a table; save it as CSV",
	"[{":               "JSON, not a table; save it as CSV",
	"version https:":   "a Git LFS pointer; download the file itself",
}

func (r *reader) open(file *io.SectionReader) error {
	head := make([]byte, min(file.Size(), 4096))
	if _, err := io.ReadFull(file, head); err != nil {
		return err
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return r.openWorkbook(file)
	}
	opening := bytes.TrimSpace(head)
	for magic, what := range otherFormats {
		if len(opening) >= len(magic) && (string(opening[:len(magic)]) == magic || magic[0] == '<' && strings.EqualFold(string(opening[:len(magic)]), magic)) {
			return errors.New("the file is " + what)
		}
	}
	if r.Sheet != "" {
		return errors.New("a sheet is named, but the file is not a workbook")
	}
	fromTop := func() io.Reader { return io.NewSectionReader(file, 0, file.Size()) }
	code, err := r.findEncoding(head, fromTop())
	if err != nil {
		return err
	}
	return r.openText(func() io.Reader {
		if code == nil {
			return fromTop()
		}
		return code.NewDecoder().Reader(fromTop())
	})
}

// findEncoding returns nil for UTF-8.
func (r *reader) findEncoding(head []byte, whole io.Reader) (encoding.Encoding, error) {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	var code encoding.Encoding
	name, begins := "UTF-16", func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case r.Encoding != nil:
		return r.Encoding, nil
	case begins("\xff\xfe\x00\x00") || begins("\x00\x00\xfe\xff"):
		name, code = "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case begins("\xff\xfe") || zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/8:
		code = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case begins("\xfe\xff") || zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/8:
		code = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		letters, strays, err := countUTF8(whole)
		if err != nil || strays == 0 {
			return nil, err
		}
		if letters > strays {
			r.note("The text is UTF-8 but for %s, shown as \ufffd.", text.Count(strays, "byte"))
			return unicode.UTF8, nil
		}
		r.note("The text is not UTF-8, so it was read as Windows-1252; if its letters look wrong, give datasets.Encoding.")
		return charmap.Windows1252, nil
	}
	r.note("The text is %s.", name)
	return code, nil
}

// countUTF8 counts the characters beyond ASCII, and the bytes that are not UTF-8.
func countUTF8(file io.Reader) (letters, strays int, err error) {
	for buffered := bufio.NewReaderSize(file, 1<<16); ; {
		block, err := buffered.Peek(buffered.Size())
		if err != nil && !errors.Is(err, io.EOF) || len(block) == 0 {
			return letters, strays, ignoreEOF(err)
		}
		at := 0
		for at < len(block) && (err != nil || utf8.FullRune(block[at:])) {
			r, size := utf8.DecodeRune(block[at:])
			if at += size; size > 1 {
				letters++
			} else if r == utf8.RuneError {
				strays++
			}
		}
		_, _ = buffered.Discard(at) // it has been peeked at
	}
}

func ignoreEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (r *reader) openWorkbook(file *io.SectionReader) error {
	book, err := workbook.Open(file, file.Size())
	if err != nil {
		return err
	}
	var names []string
	for _, sheet := range book.Sheets {
		names = append(names, sheet.Name)
	}
	chosen := -1
	if r.Sheet != "" {
		if chosen, err = Find(names, r.Sheet, "sheet"); err != nil {
			return err
		}
	} else if chosen = slices.IndexFunc(book.Sheets, func(s workbook.Sheet) bool { return !s.Hidden && holdsTable(book, s) }); chosen < 0 {
		chosen = slices.IndexFunc(book.Sheets, func(s workbook.Sheet) bool { return !s.Hidden })
	}
	if chosen < 0 {
		return errors.New("the workbook has no visible sheet")
	}
	if r.note("Read from the sheet %q.", names[chosen]); len(names) > 1 && r.Sheet == "" {
		r.note("The sheets are %s; datasets.Sheet picks another.", quoteAll(names))
	}
	r.source = func(visit func(record) error) error {
		work := 0
		return book.Rows(book.Sheets[chosen], func(number int, cells []cell) error {
			if work += len(cells); work > maxCells {
				return fmt.Errorf("the sheet spans more than the limit of %d million cells", maxCells/1_000_000)
			}
			if number <= r.SkipLines {
				return nil
			}
			return visit(record{line: number, cells: cells})
		})
	}
	return nil
}

// holdsTable tells a sheet of data from an empty one or a cover. A damaged one counts, so that its error is seen.
func holdsTable(book *workbook.Book, sheet workbook.Sheet) bool {
	rows, wide := 0, 0
	return book.Rows(sheet, func(_ int, cells []cell) error {
		if n := filled(cells); n > 1 {
			wide++
		} else if n == 1 && cells[len(cells)-1].Stored {
			rows++
		}
		if wide > 1 || rows > 1 {
			return errEnough
		}
		return nil
	}) != nil
}
