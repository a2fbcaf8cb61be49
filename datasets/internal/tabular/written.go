package tabular

import (
	"encoding/binary"
	"iter"
	"slices"
)

// writtenCells keeps the cells of a column as the file has them, so that they can be parsed again
// in another way. It takes about as much memory as they do in the file.
type writtenCells struct {
	// Each cell is a varint and then its text. The varint is four times the length of the text,
	// plus 2 if the cell is shown as a percentage, plus 1 if the file stores it as a number.
	encoded []byte
	count   int
}

// add keeps the cell of a row, after an empty one for each row that was too short to reach the
// column. It leaves room for the rows that are expected.
func (w *writtenCells) add(row int, c cell, expectedRows int) {
	needed := row - w.count + binary.MaxVarintLen32 + len(c.Text)
	if len(w.encoded)+needed > cap(w.encoded) {
		bytesPerRow := float64(len(w.encoded)) / float64(max(1, row))
		expected := int(bytesPerRow * float64(max(0, expectedRows-row)))
		w.encoded = slices.Grow(w.encoded, needed+expected)
	}
	for ; w.count < row; w.count++ {
		w.encoded = append(w.encoded, 0)
	}
	header := 4*len(c.Text) + 2*boolToInt(c.percent) + boolToInt(c.Stored)
	w.encoded = binary.AppendUvarint(w.encoded, uint64(header))
	w.encoded = append(w.encoded, c.Text...)
	w.count++
}

// at returns the cell of one row. It goes through all those above it.
func (w *writtenCells) at(row int) (c cell) {
	for _, from := range w.all(row + 1) {
		c = from
	}
	return c
}

// all yields the cell of each of a table's rows. Their texts share one string, so copy any that is
// to be kept.
func (w *writtenCells) all(rows int) iter.Seq2[int, cell] {
	return func(yield func(int, cell) bool) {
		texts := string(w.encoded)
		at := 0
		for row := range rows {
			var c cell
			if row < w.count {
				header, size := binary.Uvarint(w.encoded[at:])
				start := at + size
				at = start + int(header/4)
				c = cell{Text: texts[start:at], percent: header&2 != 0, Stored: header&1 != 0}
			}
			if !yield(row, c) {
				return
			}
		}
	}
}
