package tabular

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/arff"
	"github.com/gdkit-go/gdkit/datasets/internal/libsvm"
)

// In these patterns, \x{fffd} is any byte that is not UTF-8.
var otherFormats = map[string]*regexp.Regexp{
	"an old xls workbook, or one with a password; save it as xlsx or CSV": regexp.MustCompile(`^\x{fffd}{2}\x11\x{fffd}`),
	"an archive, or packed with neither gzip nor bzip2; unpack it first":  regexp.MustCompile(`(?s)^(\x1f\x{fffd}|\x{fffd}7zXZ|\(\x{fffd}/\x{fffd}|.{1,257}\x00ustar)`),
	"a PDF, not a table":                                    regexp.MustCompile(`^%PDF-`),
	"a Parquet file; save it as CSV":                        regexp.MustCompile(`^PAR1[^\w,; \t]`),
	"a web page (HTML), not a table; download the raw file": regexp.MustCompile(`(?is)^\x{feff}?\s*<(!--|!doctype|(html|head|meta|body|div|table|style|script)(\s|>\s*(<|$)))`),
	"XML, not a table; save it as CSV":                      regexp.MustCompile(`^\x{feff}?\s*<\?xml`),
	"JSON, not a table; save it as CSV":                     regexp.MustCompile(`^\x{feff}?\s*(\{\s*["}]|\[\s*([\[{"]|[-+\d.e]+\s*,|\]\s*$))`),
	"a Git LFS pointer; download the file itself":           regexp.MustCompile(`^version https:`),
}

func refuseByName(head []byte) error {
	for what, opening := range otherFormats {
		if opening.Match(head) {
			return errors.New("the file is " + what)
		}
	}
	return nil
}

func isARFF(lines []record) bool {
	return slices.ContainsFunc(lines, func(row record) bool {
		word, _, _ := strings.Cut(strings.TrimSpace(strings.ReplaceAll(row.text, "\t", " ")), " ")
		return strings.EqualFold(word, "@relation")
	})
}

func (r *reader) openARFF(lines source) error {
	r.note("The file is ARFF.")
	r.rows = func(visit func(record) error) error {
		var parser arff.Parser
		return lines(func(row record) error {
			words, err := parser.Row(row.text)
			if len(parser.Attributes) > MaxColumns {
				err = fmt.Errorf("there are more than the limit of %d columns", MaxColumns)
			}
			if err != nil {
				return fmt.Errorf("line %d: %w", row.line, err)
			}
			for _, declared := range parser.Attributes[min(len(r.names), len(parser.Attributes)):] {
				r.names = append(r.names, declared.Name)
				r.declaredWords[len(r.names)] = declared.Words
			}
			if words == nil {
				return nil
			}
			return visit(record{row.line, row.text, stored(words)})
		})
	}
	return nil
}

func stored(words []string) []cell {
	cells := make([]cell, len(words))
	for j, word := range words {
		cells[j] = cell{Text: word, Stored: true}
	}
	return cells
}

var (
	libsvmRow = regexp.MustCompile(`^\s*([-+\d.eE]+(\s+(qid|\d+):[-+\d.eE]+)*\s*)?(#.*)?$`)
	notAClock = regexp.MustCompile(`^[^#]*(\d{3}:|:(\d(\s|$)|[6-9]|\d{3}|\d*[-+.]))`)
)

// isLIBSVM does not take a number and a time of day, as in "1 10:30", for a target and a feature.
func isLIBSVM(lines []record) bool {
	return !slices.ContainsFunc(lines[:min(len(lines), 20)], func(row record) bool { return !libsvmRow.MatchString(row.text) }) &&
		slices.ContainsFunc(lines, func(row record) bool { return strings.Contains(row.text, ":") && notAClock.MatchString(row.text) })
}

func (r *reader) openLIBSVM(text io.Reader) error {
	if r.LastLine > 0 {
		return errors.New("the file is in LIBSVM format, but datasets.LastLine does not apply to that")
	}
	file, err := libsvm.Read(text)
	if err != nil {
		return fmt.Errorf("the file is in LIBSVM format, but %w", err)
	}
	if file.X.Cols >= MaxColumns || file.X.Rows > maxCells/(file.X.Cols+1) {
		return errors.New("the file is in LIBSVM format, and too large with its zeros written out; datasets.LoadLIBSVM keeps it sparse")
	}
	r.note("The file is in LIBSVM format. A feature that a row leaves out is 0; datasets.LoadLIBSVM keeps it sparse.")
	r.names = []string{"target"}
	for j := range file.X.Cols {
		r.names = append(r.names, strconv.Itoa(j+either(file.FromZero, 0, 1)))
	}
	r.rows = func(visit func(record) error) (err error) {
		for i := 0; i < len(file.Y) && err == nil; i++ {
			words, row := slices.Repeat([]string{"0"}, len(r.names)), file.X.Row(i)
			words[0] = fmt.Sprint(file.Y[i])
			for k, j := range row.At {
				words[j+1] = fmt.Sprint(row.Values[k])
			}
			err = visit(record{line: i + 1, cells: stored(words)})
		}
		return err
	}
	return nil
}
