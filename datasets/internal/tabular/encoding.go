package tabular

import (
	"bufio"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// asUTF8 returns a function that reads the file from the top, as UTF-8. Without an option, a file
// that neither has a byte-order mark nor is UTF-8 throughout is taken for Windows-1252.
//
// charset.DetermineEncoding of x/net has the same rule, but goes by the first 1,024 bytes alone,
// and its tables would add 1 MB to every page that compiles this package.
func (r *reader) asUTF8(file *io.SectionReader) func() io.Reader {
	decode := func(decoder transform.Transformer) io.Reader {
		whole := io.NewSectionReader(file, 0, file.Size())
		return transform.NewReader(bufio.NewReaderSize(whole, 1<<16), decoder)
	}
	if r.Encoding != nil {
		return func() io.Reader { return decode(r.Encoding.NewDecoder()) }
	}
	_, err := io.Copy(io.Discard, decode(unicode.BOMOverride(encoding.UTF8Validator)))
	if err == nil { // an error of reading will come again
		return func() io.Reader { return decode(unicode.BOMOverride(transform.Nop)) }
	}
	r.file.assumed1252 = true
	r.note("The text is not UTF-8, so it was read as Windows-1252; " +
		"if its letters look wrong, give datasets.Encoding.")
	return func() io.Reader { return decode(charmap.Windows1252.NewDecoder()) }
}
