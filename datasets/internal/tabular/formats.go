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

func isARFF(lines []record) bool {
	return slices.ContainsFunc(lines, func(row record) bool {
		line := strings.TrimSpace(strings.ReplaceAll(row.text, "\t", " "))
		word, _, _ := strings.Cut(line, " ")
		return strings.EqualFold(word, "@relation")
	})
}

// openARFF is open for an ARFF file. The names are found as the rows are first read.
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
			for _, attribute := range parser.Attributes[len(r.names):] {
				r.names = append(r.names, attribute.Name)
				declared := declaration{kind: arffKinds[attribute.Type]}
				if err := attribute.Err(); err != nil {
					declared.breach = &breach{line: row.line, err: err}
				}
				r.file.declared = append(r.file.declared, declared)
			}
			if words == nil {
				return nil
			}
			row.cells = r.arffCells(parser.Attributes, words, row.line)
			return visit(row)
		})
	}
	return nil
}

var arffKinds = map[arff.Type]Kind{arff.Numeric: Numbers, arff.Text: Text, arff.Date: Dates}

// arffCells makes the cells of a row, and records each column's first that is not as declared.
func (r *reader) arffCells(attributes []arff.Attribute, words []string, line int) []cell {
	cells := make([]cell, len(words))
	for j, word := range words {
		cells[j] = cell{Text: word, Stored: attributes[j].Type == arff.Numeric}
		if word == "" || isGivenAsMissing(cells[j], r.Missing) {
			continue
		}
		var err error
		cells[j].Text, err = attributes[j].Read(word)
		if declared := &r.file.declared[j]; err != nil && declared.breach == nil {
			declared.breach = &breach{line: line, text: word, err: err}
		}
	}
	return cells
}

var (
	libsvmRow = regexp.MustCompile(`^\s*([-+\d.eE]+(\s+(qid|\d+):[-+\d.eE]+)*\s*)?(#.*)?$`)
	notATime  = regexp.MustCompile(`^[^#]*(\d{3}:|:(\d(\s|$)|[6-9]|\d{3}|\d*[-+.]))`)
)

// isLIBSVM does not take a number and a time of day, as in "1 10:30", for a target and a feature.
func isLIBSVM(lines []record) bool {
	for _, row := range lines[:min(len(lines), 20)] {
		if !libsvmRow.MatchString(row.text) {
			return false
		}
	}
	return slices.ContainsFunc(lines, func(row record) bool {
		return strings.Contains(row.text, ":") && notATime.MatchString(row.text)
	})
}

// openLIBSVM is open for a LIBSVM file, whose zeros it writes out.
func (r *reader) openLIBSVM(text io.Reader) error {
	if r.LastLine > 0 {
		return errors.New("the file is in LIBSVM format, " +
			"but datasets.LastLine does not apply to that")
	}
	file, err := libsvm.Read(text)
	if err != nil {
		return fmt.Errorf("the file is in LIBSVM format, but %w", err)
	}
	if file.X.Cols >= MaxColumns || file.X.Rows > maxCells/(file.X.Cols+1) {
		return errors.New("the file is in LIBSVM format, and too large with its zeros " +
			"written out; datasets.LoadLIBSVM keeps it sparse")
	}
	r.note("The file is in LIBSVM format. A feature that a row leaves out is 0; " +
		"datasets.LoadLIBSVM keeps it sparse.")
	r.names = []string{"target"}
	for j := range file.X.Cols {
		r.names = append(r.names, strconv.Itoa(file.FirstFeature()+j))
	}
	r.rows = func(visit func(record) error) error {
		for i, target := range file.Y {
			words := slices.Repeat([]string{"0"}, len(r.names))
			words[0] = fmt.Sprint(target)
			row := file.X.Row(i)
			for k, j := range row.At {
				words[j+1] = fmt.Sprint(row.Values[k])
			}
			if err := visit(record{line: i + 1, cells: storedCells(words)}); err != nil {
				return err
			}
		}
		return nil
	}
	return nil
}
