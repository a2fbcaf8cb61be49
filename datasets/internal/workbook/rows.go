package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
)

// A Cell is a value as text. A date is written as in ISO 8601.
type Cell struct {
	Text   string
	Stored bool // the workbook holds it as a number, so its point is a decimal point
}

const maxColumns = 16384 // Excel's own limit

type xmlRow struct {
	Number int       `xml:"r,attr"`
	Cells  []xmlCell `xml:"c"`
}

type xmlCell struct {
	Reference string   `xml:"r,attr"` // such as B7
	Type      string   `xml:"t,attr"`
	Style     int      `xml:"s,attr"`
	Value     *string  `xml:"v"`
	Formula   *string  `xml:"f"`
	Inline    richText `xml:"is"`
}

// Rows calls visit with each row's number and cells, until it returns an error.
func (b *Book) Rows(sheet Sheet, visit func(number int, cells []Cell) error) error {
	file, err := b.archive.Open(sheet.part)
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer file.Close()
	decoder := xml.NewDecoder(file)
	var cells []Cell
	number := 0
	for {
		row, found, err := nextRow(decoder)
		number = cmp.Or(row.Number, number+1)
		if err == nil {
			cells, err = b.appendCells(cells[:0], row)
		}
		if err != nil {
			return fmt.Errorf("the workbook is damaged at row %d: %w", number, err)
		}
		if !found {
			return nil
		}
		if err := visit(number, cells); err != nil {
			return err
		}
	}
}

// nextRow decodes the next row element, if there is one.
func nextRow(decoder *xml.Decoder) (row xmlRow, found bool, err error) {
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return row, false, nil
		}
		if err != nil {
			return row, false, err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "row" {
			err := decoder.DecodeElement(&row, &start)
			return row, true, err
		}
	}
}

// appendCells appends the cells of a row, up to the last that is not empty.
func (b *Book) appendCells(cells []Cell, row xmlRow) ([]Cell, error) {
	previous := 0
	for _, c := range row.Cells {
		column := previous + 1
		if c.Reference != "" {
			column = columnNumber(c.Reference)
		}
		if column <= previous || column > maxColumns {
			return nil, fmt.Errorf("the cell %q is out of place", c.Reference)
		}
		previous = column
		cell, err := b.cell(c)
		if err != nil {
			return nil, err
		}
		cell.Text = strings.TrimSpace(cell.Text)
		if cell.Text != "" {
			cells = append(cells, make([]Cell, column-1-len(cells))...)
			cells = append(cells, cell)
		}
	}
	return cells, nil
}

// columnNumber returns 1 for A7 and 27 for AA7. It stops counting just beyond the limit.
func columnNumber(reference string) (column int) {
	for _, letter := range strings.TrimRight(reference, "0123456789") {
		column = min(26*column+int(letter-'A'+1), maxColumns+1)
	}
	return column
}

func (b *Book) cell(c xmlCell) (Cell, error) {
	value := ""
	if c.Value != nil {
		value = *c.Value
	}
	switch {
	case c.Type == "s":
		n, err := strconv.Atoi(value)
		if err != nil || n < 0 || n >= len(b.sharedStrings) {
			return Cell{}, fmt.Errorf("the cell %s refers to a string that is not there", c.Reference)
		}
		return Cell{Text: b.sharedStrings[n]}, nil
	case c.Type == "inlineStr":
		return Cell{Text: c.Inline.String()}, nil
	case c.Type == "b":
		return Cell{Text: strconv.FormatBool(value == "1")}, nil
	case c.Formula != nil && (c.Value == nil || value == "" && c.Type != "str"):
		// The formula was never calculated, which is not the same as a missing value.
		return Cell{Text: "=" + *c.Formula}, nil
	case c.Type == "" || c.Type == "n":
		return b.numberOrDate(value, c.Style), nil
	}
	return Cell{Text: value}, nil
}

// A date is stored as a serial number, which counts days from 1900 or from 1904.
const (
	serialOf1904 = 1462
	serialOf1970 = 25569
	maxSerial    = 2.9e6 // near the year 9999
)

// numberOrDate reads a numeric cell, which only its style marks as a date.
func (b *Book) numberOrDate(value string, style int) Cell {
	serial, err := strconv.ParseFloat(value, 64)
	styledAsDate := style >= 0 && style < len(b.isDateStyle) && b.isDateStyle[style]
	isDate := err == nil && styledAsDate && serial >= 0 && serial < maxSerial
	if !isDate {
		return Cell{Text: strings.TrimSuffix(value, ".0"), Stored: err == nil}
	}
	if b.from1904 {
		serial += serialOf1904
	} else if serial < 60 {
		serial++ // Excel counts a 29 February 1900
	}
	milliseconds := math.Round((serial - serialOf1970) * 86400e3)
	date := time.UnixMilli(int64(milliseconds)).UTC()
	return Cell{Text: strings.TrimSuffix(date.Format("2006-01-02 15:04:05.999"), " 00:00:00")}
}
