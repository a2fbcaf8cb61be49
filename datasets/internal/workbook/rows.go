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

type rawRow struct {
	Number int `xml:"r,attr"`
	Cells  []struct {
		Place   string   `xml:"r,attr"`
		Type    string   `xml:"t,attr"`
		Style   int      `xml:"s,attr"`
		Value   *string  `xml:"v"`
		Formula *string  `xml:"f"`
		Inline  richText `xml:"is"`
	} `xml:"c"`
}

// Rows calls visit with each row's number and cells, until it returns an error.
func (b *Book) Rows(sheet Sheet, visit func(number int, cells []Cell) error) error {
	file, err := b.archive.Open(sheet.part)
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer file.Close()
	var cells []Cell
	for decoder, number := xml.NewDecoder(file), 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		start, ok := token.(xml.StartElement)
		if err == nil && (!ok || start.Name.Local != "row") {
			continue
		}
		var row rawRow
		if err == nil {
			err = decoder.DecodeElement(&row, &start)
		}
		if number = cmp.Or(row.Number, number+1); err == nil {
			cells, err = b.cells(cells[:0], row)
		}
		if err != nil {
			return fmt.Errorf("the workbook is damaged at row %d: %w", number, err)
		}
		if err := visit(number, cells); err != nil {
			return err
		}
	}
}

func (b *Book) cells(cells []Cell, row rawRow) ([]Cell, error) {
	column := 0
	for _, c := range row.Cells {
		previous := column
		if column++; c.Place != "" {
			column = 0
			for _, letter := range strings.TrimRight(c.Place, "0123456789") {
				column = min(26*column+int(letter-'A'+1), maxColumns+1)
			}
		}
		if column <= previous || column > maxColumns {
			return nil, fmt.Errorf("the cell %q is out of place", c.Place)
		}
		value := *cmp.Or(c.Value, new(""))
		cell := Cell{Text: value}
		switch {
		case c.Type == "s":
			n, err := strconv.Atoi(value)
			if err != nil || n < 0 || n >= len(b.shared) {
				return nil, fmt.Errorf("the cell %s refers to a string that is not there", c.Place)
			}
			cell.Text = b.shared[n]
		case c.Type == "inlineStr":
			cell.Text = c.Inline.String()
		case c.Type == "b":
			cell.Text = strconv.FormatBool(value == "1")
		case c.Formula != nil && (c.Value == nil || value == "" && c.Type != "str"):
			cell.Text = "=" + *c.Formula // never calculated, which is not the same as missing
		case c.Type == "" || c.Type == "n":
			cell = b.number(value, c.Style)
		}
		if cell.Text = strings.TrimSpace(cell.Text); cell.Text != "" {
			cells = append(append(cells, make([]Cell, column-1-len(cells))...), cell)
		}
	}
	return cells, nil
}

func (b *Book) number(value string, style int) Cell {
	serial, err := strconv.ParseFloat(value, 64)
	if err != nil || style < 0 || style >= len(b.dateStyle) || !b.dateStyle[style] || !(serial >= 0 && serial < 2.9e6) {
		return Cell{Text: strings.TrimSuffix(value, ".0"), Stored: err == nil}
	}
	const unixEpoch = 25569
	if b.from1904 {
		serial += 1462
	} else if serial < 60 {
		serial++ // Excel counts a 29 February 1900
	}
	date := time.UnixMilli(int64(math.Round((serial - unixEpoch) * 86400e3))).UTC()
	return Cell{Text: strings.TrimSuffix(date.Format("2006-01-02 15:04:05.999"), " 00:00:00")}
}
