package workbook

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Range is a rectangle of cells, with its edges. Rows count from 1, and columns from 0.
type Range struct{ Top, Bottom, Left, Right int }

// Survey finds what must be known of a sheet before its rows are read: its merged cells, which are
// listed after the rows, and the columns whose formulas hold placeholders.
func (b *Book) Survey(sheet *Sheet) error {
	file, err := b.archive.Open(sheet.part)
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer file.Close()
	content := bufio.NewReaderSize(file, 1<<16)
	hasFormulas, err := skipRows(content)
	var recalculate bool
	if err == nil {
		sheet.Merged, recalculate, err = readAfterRows(content)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return fmt.Errorf("the workbook is damaged: %s: %w", sheet.part, err)
	}
	slices.SortStableFunc(sheet.Merged, func(a, b Range) int { return a.Top - b.Top })
	if hasFormulas && (b.recalculate || recalculate) {
		return b.findPlaceholders(sheet)
	}
	return nil
}

// skipRows reads past the end of the rows, and reports whether they have a formula. It looks only
// at the names of tags, which is many times quicker than parsing them.
func skipRows(content *bufio.Reader) (hasFormulas bool, err error) {
	for {
		piece, err := content.ReadSlice('>')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return hasFormulas, err
		}
		start := bytes.LastIndexByte(piece, '<')
		if start < 0 {
			continue
		}
		name, _, _ := bytes.Cut(piece[start+1:], []byte(" "))
		isEnd := bytes.HasPrefix(name, []byte("/"))
		switch string(bytes.Trim(name[bytes.IndexByte(name, ':')+1:], "/>")) {
		case "f":
			hasFormulas = true
		case "sheetData":
			if isEnd {
				return hasFormulas, nil
			}
		}
	}
}

// readAfterRows returns the merged ranges, and whether the sheet is to be calculated when it is
// opened. It ends with io.EOF.
func readAfterRows(content io.Reader) (merged []Range, recalculate bool, err error) {
	decoder := xml.NewDecoder(content)
	for {
		token, err := decoder.RawToken() // which allows end tags whose starts were skipped
		if err != nil {
			return merged, recalculate, err
		}
		element, _ := token.(xml.StartElement)
		for _, attribute := range element.Attr {
			switch element.Name.Local + " " + attribute.Name.Local {
			case "mergeCell ref":
				if cells, ok := parseRange(attribute.Value); ok {
					merged = append(merged, cells)
				}
			case "sheetCalcPr fullCalcOnLoad":
				recalculate, _ = strconv.ParseBool(attribute.Value)
			}
		}
	}
}

var rangePattern = regexp.MustCompile(`^([A-Z]+)(\d{1,9}):([A-Z]+)(\d{1,9})$`)

// parseRange reads a range such as A2:B4.
func parseRange(reference string) (Range, bool) {
	m := rangePattern.FindStringSubmatch(strings.ReplaceAll(reference, "$", ""))
	if m == nil {
		return Range{}, false
	}
	top, _ := strconv.Atoi(m[2])
	bottom, _ := strconv.Atoi(m[4])
	left, right := columnNumber(m[1])-1, columnNumber(m[3])-1
	return Range{min(top, bottom), max(top, bottom), min(left, right), max(left, right)}, true
}

// findPlaceholders marks the columns in which no formula has a result other than 0. A library that
// cannot calculate stores that, and asks for the workbook to be calculated when it is opened.
func (b *Book) findPlaceholders(sheet *Sheet) error {
	placeholders := map[int]bool{}
	err := b.xmlRows(*sheet, func(row xmlRow) error {
		for _, c := range row.Cells {
			if c.Formula == nil {
				continue
			}
			isZero := strings.Trim(c.value()+c.Inline.String(), "0.") == ""
			soFar, seen := placeholders[c.column]
			placeholders[c.column] = isZero && (soFar || !seen)
		}
		return nil
	})
	sheet.placeholders = placeholders
	return err
}
