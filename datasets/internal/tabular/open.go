package tabular

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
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

func (r *reader) open(file *io.SectionReader) error {
	head := make([]byte, min(file.Size(), 4096))
	if _, err := io.ReadFull(file, head); err != nil {
		return err
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return r.openWorkbook(file)
	}
	if err := refuseByName(head); err != nil {
		return err
	}
	if r.Sheet != "" {
		return errors.New("a sheet is named, but the file is not a workbook")
	}
	fromTop := func() io.Reader { return io.NewSectionReader(file, 0, file.Size()) }
	code, err := r.findEncoding(head, fromTop)
	if err != nil {
		return err
	}
	if code == nil {
		return r.openText(fromTop)
	}
	return r.openText(func() io.Reader { return code.NewDecoder().Reader(fromTop()) })
}

var excelHint = regexp.MustCompile(`(?i)^\x{feff}?"?sep=(.)"?[ ,;]*[\r\n]`)

func (r *reader) openText(fromTop func() io.Reader) error {
	head, err := io.ReadAll(io.LimitReader(fromTop(), 256))
	if err = cmp.Or(err, refuseByName(head)); err != nil {
		return err
	}
	if hint := excelHint.FindSubmatch(head); hint != nil {
		r.SkipLines, r.Separator = max(r.SkipLines, 1), cmp.Or(r.Separator, bytes.Runes(hint[1])[0])
	}
	by := func(separator rune, skip int) source {
		return func(visit func(record) error) error { return split(fromTop(), separator, skip, r.LastLine, visit) }
	}
	lines, err := sample(by(uncut, r.SkipLines))
	if err != nil {
		return err
	}
	unguided := r.Separator == 0 && r.SkipLines == 0 && r.HeaderLines == nil
	switch {
	case unguided && isARFF(lines):
		return r.openARFF(by(uncut, 0))
	case unguided && isLIBSVM(lines):
		return r.openLIBSVM(fromTop())
	}
	return r.findLayout(r.grids(lines), by)
}

// findEncoding returns nil for UTF-8.
func (r *reader) findEncoding(head []byte, fromTop func() io.Reader) (encoding.Encoding, error) {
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
		if _, strays, err := countUTF8(fromTop(), true); err != nil || strays == 0 {
			return nil, err
		}
		letters, strays, err := countUTF8(fromTop(), false)
		if err != nil {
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

// countUTF8 counts the characters beyond ASCII, and the bytes that are not UTF-8. In haste
// it only finds out whether there is such a byte.
func countUTF8(file io.Reader, haste bool) (letters, strays int, err error) {
	for buffered := bufio.NewReaderSize(file, 1<<18); ; {
		block, err := buffered.Peek(buffered.Size())
		if err != nil && !errors.Is(err, io.EOF) || len(block) == 0 || haste && strays > 0 {
			return letters, strays, either(errors.Is(err, io.EOF), nil, err)
		}
		at := 0
		if lines := block[:bytes.LastIndexByte(block, '\n')+1]; haste && utf8.Valid(lines) {
			at = len(lines)
		}
		for at < len(block) && (err != nil || utf8.FullRune(block[at:])) {
			r, size := utf8.DecodeRune(block[at:])
			at, letters, strays = at+size, letters+one(size > 1), strays+one(size == 1 && r == utf8.RuneError)
		}
		_, _ = buffered.Discard(at) // it has been peeked at
	}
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
	by := func(_ rune, skip int) source {
		return func(visit func(record) error) error {
			work := 0
			return book.Rows(book.Sheets[chosen], func(number int, stored []workbook.Cell) error {
				if work += len(stored); work > maxCells {
					return fmt.Errorf("the sheet spans more than the limit of %d million cells", maxCells/1_000_000)
				}
				if number <= skip || number > cmp.Or(r.LastLine, number) {
					return nil
				}
				cells := make([]cell, len(stored))
				for j, c := range stored {
					cells[j] = cell{c.Text, c.Stored, true}
				}
				return visit(record{number, strings.Join(texts(cells), "\t"), cells})
			})
		}
	}
	lines, err := sample(by(sheet, r.SkipLines))
	if err != nil {
		return err
	}
	return r.findLayout(r.gridsOf(lines, sheet), by)
}

// holdsTable tells a sheet of data from an empty one or a cover. A damaged one counts, so that its error is seen.
func holdsTable(book *workbook.Book, sheet workbook.Sheet) bool {
	rows, wide := 0, 0
	return book.Rows(sheet, func(_ int, cells []workbook.Cell) error {
		if first := slices.IndexFunc(cells, func(c workbook.Cell) bool { return c.Text != "" }); first < len(cells)-1 {
			wide++
		} else if first >= 0 && cells[first].Stored {
			rows++
		}
		if wide > 1 || rows > 1 {
			return errEnough
		}
		return nil
	}) != nil
}
