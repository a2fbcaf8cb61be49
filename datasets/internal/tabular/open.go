package tabular

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
)

// open finds the file's format and layout, and sets r.rows.
func (r *reader) open(file *io.SectionReader) error {
	head := make([]byte, min(file.Size(), 4096))
	if _, err := io.ReadFull(file, head); err != nil {
		return err
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) {
		return r.openWorkbook(file)
	}
	if err := rejectUnsupported(head); err != nil {
		return err
	}
	if r.Sheet != "" {
		return errors.New("a sheet is named, but the file is not a workbook")
	}
	return r.openText(r.asUTF8(file))
}

// excelHint matches a first line such as "sep=;", by which Excel is told the separator.
var excelHint = regexp.MustCompile(`(?i)^\x{feff}?"?sep=(.)"?[ ,;]*[\r\n]`)

// openText is open for a text file. Each call of fromTop returns the whole of it, as UTF-8.
func (r *reader) openText(fromTop func() io.Reader) error {
	head, err := io.ReadAll(io.LimitReader(fromTop(), 256))
	if err != nil {
		return err
	}
	if err := rejectUnsupported(head); err != nil {
		return err
	}
	if hint := excelHint.FindSubmatch(head); hint != nil {
		r.SkipLines = max(r.SkipLines, 1)
		r.Separator = cmp.Or(r.Separator, bytes.Runes(hint[1])[0])
	}
	records := func(separator rune, skip int) source {
		return func(visit func(record) error) error {
			return split(fromTop(), separator, skip, r.LastLine, visit)
		}
	}
	lines, err := sample(r.withinColumnLimit(records(wholeLines, r.SkipLines)))
	if err != nil {
		return err
	}
	layoutGiven := r.Separator != 0 || r.SkipLines != 0 || r.HeaderLines != nil
	switch {
	case !layoutGiven && isARFF(lines):
		return r.openARFF(records(wholeLines, 0))
	case !layoutGiven && isLIBSVM(lines):
		return r.openLIBSVM(fromTop())
	}
	return r.findLayout(r.grids(lines), records)
}

// A signature recognises a format by the beginning of a file.
// In its pattern, \x{fffd} is any byte that is not UTF-8.
type signature struct {
	pattern     *regexp.Regexp
	description string
}

var unsupportedFormats = []signature{
	{
		regexp.MustCompile(`^\x{fffd}{2}\x11\x{fffd}`),
		"an old xls workbook, or one with a password; save it as xlsx or CSV",
	},
	{
		regexp.MustCompile(`(?s)^(\x1f\x{fffd}|\x{fffd}7zXZ|\(\x{fffd}/\x{fffd}|.{1,257}\x00ustar)`),
		"an archive, or packed with neither gzip nor bzip2; unpack it first",
	},
	{
		regexp.MustCompile(`^%PDF-`),
		"a PDF, not a table",
	},
	{
		regexp.MustCompile(`^PAR1[^\w,; \t]`),
		"a Parquet file; save it as CSV",
	},
	{
		regexp.MustCompile(`(?is)^\x{feff}?\s*<(!--|!doctype|` +
			`(html|head|meta|body|div|table|style|script)(\s|>\s*(<|$)))`),
		"a web page (HTML), not a table; download the raw file",
	},
	{
		regexp.MustCompile(`^\x{feff}?\s*<\?xml`),
		"XML, not a table; save it as CSV",
	},
	{
		regexp.MustCompile(`^\x{feff}?\s*(\{\s*["}]|\[\s*([\[{"]|[-+\d.e]+\s*,|\]\s*$))`),
		"JSON, not a table; save it as CSV",
	},
	{
		regexp.MustCompile(`^version https:`),
		"a Git LFS pointer; download the file itself",
	},
}

// rejectUnsupported returns an error that names the format, if it is one that cannot be read.
func rejectUnsupported(head []byte) error {
	for _, format := range unsupportedFormats {
		if format.pattern.Match(head) {
			return errors.New("the file is " + format.description)
		}
	}
	return nil
}
