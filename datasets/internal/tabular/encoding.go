package tabular

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// findEncoding returns the file's encoding, or nil if it is valid UTF-8.
func (r *reader) findEncoding(head []byte, fromTop func() io.Reader) (encoding.Encoding, error) {
	if r.Encoding != nil {
		return r.Encoding, nil
	}
	if enc, name := wideEncoding(head); enc != nil {
		r.note("The text is %s.", name)
		return enc, nil
	}
	if _, invalid, err := countUTF8(fromTop(), true); err != nil || invalid == 0 {
		return nil, err
	}
	multibyte, invalid, err := countUTF8(fromTop(), false)
	if err != nil {
		return nil, err
	}
	if multibyte > invalid {
		r.note("The text is UTF-8 but for %s, shown as \ufffd.", text.Count(invalid, "byte"))
		return unicode.UTF8, nil
	}
	r.note("The text is not UTF-8, so it was read as Windows-1252; " +
		"if its letters look wrong, give datasets.Encoding.")
	return charmap.Windows1252, nil
}

// wideEncoding recognises UTF-32 by its byte-order mark, and UTF-16 by its mark or by a zero in
// every other byte. It returns nil for any other encoding.
func wideEncoding(head []byte) (enc encoding.Encoding, name string) {
	var zeros [2]int // at even and at odd offsets
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zerosAtOdd := zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/8
	zerosAtEven := zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/8
	begins := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case begins("\xff\xfe\x00\x00") || begins("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case begins("\xff\xfe") || zerosAtOdd:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case begins("\xfe\xff") || zerosAtEven:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	}
	return nil, ""
}

// countUTF8 counts the characters beyond ASCII, and the bytes that are not UTF-8.
// With validateOnly it is faster, and finds out only whether there is such a byte.
func countUTF8(file io.Reader, validateOnly bool) (multibyte, invalid int, err error) {
	buffered := bufio.NewReaderSize(file, 1<<18)
	for {
		block, err := buffered.Peek(buffered.Size())
		atEOF := errors.Is(err, io.EOF)
		if err != nil && !atEOF {
			return multibyte, invalid, err
		}
		if len(block) == 0 || validateOnly && invalid > 0 {
			return multibyte, invalid, nil
		}
		at := 0
		lines := block[:bytes.LastIndexByte(block, '\n')+1]
		if validateOnly && utf8.Valid(lines) {
			at = len(lines)
		}
		for at < len(block) && (atEOF || utf8.FullRune(block[at:])) {
			r, size := utf8.DecodeRune(block[at:])
			at += size
			if size > 1 {
				multibyte++
			} else if r == utf8.RuneError {
				invalid++
			}
		}
		_, _ = buffered.Discard(at) // it cannot fail after Peek
	}
}
