package tabular

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

const (
	sampleRecords = 300
	sampleCells   = 100_000
)

var errEnough = errors.New("enough has been read")

// sample returns the first records that are not empty.
func sample(from source) (records []record, err error) {
	cells := 0
	err = from(func(row record) error {
		if filled(row.cells) > 0 {
			row.cells = slices.Clone(row.cells)
			records, cells = append(records, row), cells+len(row.cells)
		}
		if len(records) == sampleRecords || cells > sampleCells && len(records) > 8 {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return records, err
}

var (
	excelHint      = regexp.MustCompile(`(?i)^\x{feff}?"?sep=(.)"?[ ,;]*[\r\n]`)
	separatorNames = map[rune]string{'\t': "tabs", ';': "semicolons", ',': "commas", spaces: "spaces", wideSpaces: "runs of spaces"}
)

func (r *reader) openText(fromTop func() io.Reader) error {
	by := func(separator rune) source {
		return func(visit func(record) error) error { return split(fromTop(), separator, r.SkipLines, visit) }
	}
	head, err := io.ReadAll(io.LimitReader(fromTop(), 256))
	if err != nil {
		return err
	}
	r.separator = r.Separator
	if hint := excelHint.FindSubmatch(head); hint != nil {
		if r.SkipLines = max(r.SkipLines, 1); r.separator == 0 {
			r.separator, _ = utf8.DecodeRune(hint[1])
		}
	}
	if r.separator == 0 {
		r.separator = bestSeparator(by)
	}
	if name, ok := separatorNames[r.separator]; ok {
		r.note("Columns are separated by %s.", name)
	} else if r.separator != oneColumn {
		r.note("Columns are separated by %q.", r.separator)
	}
	r.source = by(r.separator)
	return nil
}

// bestSeparator tries each, and of equals takes the one least likely to occur by chance.
func bestSeparator(by func(rune) source) (best rune) {
	best, bestScore := oneColumn, 0.0
	for _, separator := range []rune{'\t', ';', ',', '|', wideSpaces, spaces, oneColumn} {
		records, err := sample(by(separator))
		// A separator that breaks a limit or a quote on the first line may still be the right one.
		if len(records) == 0 && err != nil && separator != oneColumn && bestScore == 0 {
			best, bestScore = separator, 0.1
		}
		records = slices.DeleteFunc(records, func(row record) bool { return commentMark(row) != "" })
		if separator == ',' && onlyDecimalCommas(records) {
			continue
		}
		if s := score(records, separator); s > bestScore*1.02 {
			best, bestScore = separator, s
		}
	}
	return best
}

// onlyDecimalCommas recognises one column of numbers like 1,5 beneath one name.
func onlyDecimalCommas(records []record) bool {
	if len(records) < 2 || len(records[0].cells) != 1 {
		return false
	}
	return !slices.ContainsFunc(records[1:], func(row record) bool {
		joined := strings.Join(texts(row.cells), ",")
		_, ok := literal.ParseNumber(joined)
		return !ok && literal.Missing(joined) == literal.Present
	})
}

// score is high if the records agree in length and their cells look like single values.
func score(records []record, separator rune) float64 {
	width := usualLength(records)
	if width < 2 && separator != oneColumn || len(records) == 0 {
		return 0
	}
	if first := records[0].cells[0]; separator == oneColumn && strings.Count(first.Text, ",") > 1 && shapeOf(first) == wordShape {
		return 0 // several names, however like decimal commas the rows look
	}
	// A title does not count against a separator, except a little.
	titles := slices.IndexFunc(records, func(row record) bool { return len(row.cells) >= width-1 && (len(row.cells) > 1 || width <= 1) })
	agreeing, quality, cells := 0.0, 0.0, 0.0
	for _, row := range records {
		if len(row.cells) != width {
			continue
		}
		agreeing++
		for _, c := range row.cells[:min(width, 50)] {
			quality, cells = quality+cellQuality(c, width), cells+1
		}
	}
	share := agreeing / (float64(len(records)) - 0.9*float64(titles))
	return share * share * quality / cells
}

func cellQuality(c cell, width int) float64 {
	if shapeOf(c) != wordShape {
		return 1
	}
	words := strings.FieldsFunc(c.Text, func(r rune) bool { return strings.ContainsRune(" \t;,|", r) })
	numbers := 0
	for _, word := range words[:min(len(words), 8)] {
		if shapeOf(cell{Text: word}) == valueShape {
			numbers++
		}
	}
	delimited := strings.ContainsAny(c.Text, "\t;,|")
	switch {
	case numbers > 1 && 2*numbers > min(len(words), 8), width == 1 && (delimited || strings.Contains(c.Text, "  ")):
		return 0.02
	case numbers > 0 && (width == 1 || strings.Contains(c.Text, "  ") || strings.ContainsAny(c.Text, ";|")) || strings.ContainsAny(c.Text, "\t\""):
		return 0.3
	case delimited:
		return 0.6
	}
	return 0.85
}

// usualLength returns the commonest number of cells, and of equals the later.
func usualLength(records []record) (usual int) {
	counts := map[int]int{}
	for i, row := range records {
		n := len(row.cells)
		if counts[n] += 100 + min(i, 100); counts[n] > counts[usual] { // later records are more surely data
			usual = n
		}
	}
	return usual
}

func texts(cells []cell) []string {
	all := make([]string, len(cells))
	for j, c := range cells {
		all[j] = c.Text
	}
	return all
}

func filled(cells []cell) (n int) {
	for _, c := range cells {
		if c.Text != "" {
			n++
		}
	}
	return n
}

// used returns the number of cells up to the last that is not empty.
func used(cells []cell) int {
	n := len(cells)
	for n > 0 && cells[n-1].Text == "" {
		n--
	}
	return n
}
