package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A Cell is a value as text. A date is written as in ISO 8601.
type Cell struct {
	Text string
	// Stored says that the workbook does not hold it as text. It is then a number with a decimal
	// point, an error such as #N/A, or a formula without a result, such as =A2*2.
	Stored  bool
	Percent bool // the number is shown as a percentage, so 0.07 as 7%
}

const maxColumns = 16384 // Excel's own limit

type xmlRow struct {
	Number int      `xml:"r,attr"`
	Cells  xmlCells `xml:"c"`
}

type xmlCells []xmlCell

var errTooManyColumns = fmt.Errorf("it has more than Excel's limit of %d columns", maxColumns)

// UnmarshalXML appends one cell, so that a row over the limit is not decoded to its end.
func (cells *xmlCells) UnmarshalXML(decoder *xml.Decoder, start xml.StartElement) error {
	if len(*cells) == maxColumns {
		return errTooManyColumns
	}
	*cells = append(*cells, xmlCell{})
	return decoder.DecodeElement(&(*cells)[len(*cells)-1], &start)
}

type xmlCell struct {
	Reference string   `xml:"r,attr"` // such as B7
	Type      string   `xml:"t,attr"`
	Style     int      `xml:"s,attr"`
	Value     *string  `xml:"v"`
	Formula   *string  `xml:"f"`
	Inline    richText `xml:"is"`

	column int // from 0
}

// Rows calls visit with each row's number and cells, until it returns an error.
func (b *Book) Rows(sheet Sheet, visit func(number int, cells []Cell) error) error {
	var cells []Cell
	return b.xmlRows(sheet, func(row xmlRow) (err error) {
		cells, err = b.appendCells(cells[:0], sheet, row)
		if err != nil {
			return damagedAt(row.Number, err)
		}
		return visit(row.Number, cells)
	})
}

func damagedAt(row int, err error) error {
	return fmt.Errorf("the workbook is damaged at row %d: %w", row, err)
}

// xmlRows calls visit with each row as it is stored, with its number and its cells' columns.
func (b *Book) xmlRows(sheet Sheet, visit func(xmlRow) error) error {
	file, err := b.archive.Open(sheet.part)
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer file.Close()
	decoder := xml.NewDecoder(file)
	previous := 0
	for {
		row, found, err := nextRow(decoder)
		row.Number = cmp.Or(row.Number, previous+1)
		previous = row.Number
		if err == nil {
			err = placeCells(row.Cells)
		}
		if err != nil {
			return damagedAt(row.Number, err)
		}
		if !found {
			return nil
		}
		if err := visit(row); err != nil {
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

// placeCells sets the column of each cell of a row.
func placeCells(cells []xmlCell) error {
	previous := 0
	for i, c := range cells {
		column := previous + 1
		if c.Reference != "" {
			column = columnNumber(c.Reference)
		}
		if column <= previous || column > maxColumns {
			return fmt.Errorf("the cell %q is out of place", c.Reference)
		}
		previous = column
		cells[i].column = column - 1
	}
	return nil
}

// appendCells appends the cells of a row, up to the last that is not empty.
func (b *Book) appendCells(cells []Cell, sheet Sheet, row xmlRow) ([]Cell, error) {
	for _, c := range row.Cells {
		cell, err := b.cell(sheet, c)
		if err != nil {
			return nil, err
		}
		cell.Text = strings.TrimSpace(cell.Text)
		if cell.Text != "" {
			cells = append(cells, make([]Cell, c.column-len(cells))...)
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

func (c xmlCell) value() string {
	if c.Value == nil {
		return ""
	}
	return strings.TrimSpace(*c.Value)
}

// lacksValue reports whether nothing is stored for the cell, not even an empty text.
func (c xmlCell) lacksValue() bool {
	if c.Type == "inlineStr" {
		return false
	}
	return c.Value == nil || c.value() == "" && c.Type != "str"
}

func (b *Book) cell(sheet Sheet, c xmlCell) (Cell, error) {
	value := c.value()
	switch {
	case c.Formula != nil && (c.lacksValue() || sheet.placeholders[c.column]):
		// The formula was never calculated, which is not the same as a missing value.
		return Cell{Text: "=" + *c.Formula, Stored: true}, nil
	case c.Type == "inlineStr":
		return Cell{Text: c.Inline.String()}, nil
	case value == "":
		return Cell{}, nil
	case c.Type == "s":
		n, err := strconv.Atoi(value)
		if err != nil || n < 0 || n >= len(b.sharedStrings) {
			return Cell{}, fmt.Errorf("the cell %s refers to a string that is not there", c.Reference)
		}
		return Cell{Text: b.sharedStrings[n]}, nil
	case c.Type == "b":
		return Cell{Text: strconv.FormatBool(value == "1" || strings.EqualFold(value, "true"))}, nil
	case c.Type == "e":
		return Cell{Text: value, Stored: true}, nil
	case c.Type == "" || c.Type == "n":
		return b.numberOrDate(value, c.Style), nil
	}
	return Cell{Text: unescape(value)}, nil
}
