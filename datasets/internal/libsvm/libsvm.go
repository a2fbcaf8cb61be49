// Package libsvm reads the sparse text format of LIBSVM and SVMlight.
package libsvm

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

const (
	maxEntries = 250_000_000
	maxLine    = 256 << 20
)

// A File is what was read.
type File struct {
	X        *sparse.Matrix
	Y        []float64
	FromZero bool // it has a feature 0
}

// FirstFeature returns the number of the feature in the first column of X.
func (f *File) FirstFeature() int {
	if f.FromZero {
		return 0
	}
	return 1
}

type reader struct {
	File
	ends     []int // of the rows, among the entries
	features []int32
	values   []float64
}

// Read reads to the end of r.
func Read(r io.Reader) (*File, error) {
	lines := bufio.NewScanner(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(make([]byte, 1<<16), maxLine)
	lines.Split(scanLines)
	var file reader
	for line := 1; lines.Scan(); line++ {
		if err := file.addRow(lines.Bytes()); err != nil {
			return nil, errors.Join(fmt.Errorf("line %d: %w", line, err), lines.Err())
		}
	}
	err := lines.Err()
	if errors.Is(err, bufio.ErrTooLong) {
		return nil, fmt.Errorf("a line is longer than the limit of %d MB", maxLine>>20)
	}
	if err != nil {
		return nil, err
	}
	return file.finish()
}

// scanLines is [bufio.ScanLines] for which a carriage return alone ends a line too.
func scanLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	advance, line, err = bufio.ScanLines(data, atEOF)
	if advance == 0 {
		line = data[:max(0, len(data)-1)] // a line feed may be next
	}
	if end := bytes.IndexByte(line, '\r'); end >= 0 {
		return end + 1, line[:end], nil
	}
	if advance == 0 {
		return 0, nil, nil
	}
	return advance, line, err
}

func parseFinite(word []byte) (float64, bool) {
	x, err := strconv.ParseFloat(string(word), 64)
	return x, err == nil && kernel.Finite(x)
}

// addRow reads a line, which may have no row in it.
func (r *reader) addRow(line []byte) error {
	line, _, _ = bytes.Cut(line, []byte("#"))
	start := len(r.features)
	hasTarget := false
	for word := range bytes.FieldsSeq(line) {
		if hasTarget {
			if err := r.addEntry(word); err != nil {
				return err
			}
			continue
		}
		y, ok := parseFinite(word)
		if !ok {
			return fmt.Errorf("it begins with %.40q, but a row of a LIBSVM file begins with "+
				"its target, which is one finite number", word)
		}
		r.Y = append(r.Y, y)
		hasTarget = true
	}
	if hasTarget {
		r.ends = append(r.ends, len(r.features))
	}
	if len(r.Y) > sparse.MaxSide || len(r.features) > maxEntries {
		return fmt.Errorf("the file is beyond the limit of %s rows and %s entries",
			text.Int(sparse.MaxSide), text.Int(maxEntries))
	}
	return checkDistinct(r.features[start:])
}

func checkDistinct(features []int32) error {
	if !slices.IsSorted(features) {
		features = slices.Sorted(slices.Values(features))
	}
	for k := 1; k < len(features); k++ {
		if features[k] == features[k-1] {
			return fmt.Errorf("feature %d is given twice", features[k])
		}
	}
	return nil
}

// addEntry reads a word such as 3:0.5.
func (r *reader) addEntry(word []byte) error {
	name, written, paired := bytes.Cut(word, []byte(":"))
	if string(name) == "qid" {
		return nil
	}
	feature, err := strconv.Atoi(string(name))
	value, ok := parseFinite(written)
	switch {
	case !paired || err != nil || feature < 0:
		return fmt.Errorf("%.40q is not feature:value, such as 3:0.5", word)
	case !ok:
		return fmt.Errorf("the value %.40q of feature %d is not a finite number", written, feature)
	case feature >= sparse.MaxSide:
		return fmt.Errorf("feature %d is beyond the limit of %s",
			feature, text.Int(sparse.MaxSide-1))
	}
	r.features = append(r.features, int32(feature))
	r.values = append(r.values, value)
	if feature == 0 {
		r.FromZero = true
	}
	return nil
}

// finish builds the matrix from the entries.
func (r *reader) finish() (*File, error) {
	if len(r.features) == 0 {
		return nil, errors.New("the file has no row with a feature:value in it")
	}
	first := r.FirstFeature()
	columns := int(slices.Max(r.features)) + 1 - first
	x, err := sparse.New(len(r.Y), columns, func(visit func(i, j int, value float64)) {
		k := 0
		for i, end := range r.ends {
			for ; k < end; k++ {
				visit(i, int(r.features[k])-first, r.values[k])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return &File{X: x, Y: r.Y, FromZero: r.FromZero}, nil
}
