package tabular

// A Field is a named value that a program gives.
type Field struct {
	Name, Text string
	IsNumber   bool // Text was written from a number, so its point is a decimal point
}

// noLine is the line of a cell that comes from no file.
const noLine = 0

// OneRow returns the table that has a column for each field, and one row.
func OneRow(fields []Field) (*Table, error) {
	r := &reader{file: &fileFacts{lines: []int32{noLine}}}
	t := &Table{Rows: 1}
	for j, field := range fields {
		c := &Column{Name: field.Name, position: j + 1, file: r.file}
		from := cell{Text: field.Text, Stored: field.IsNumber}
		c.written.add(0, from, t.Rows)
		c.observe(from, noLine)
		t.Columns = append(t.Columns, c)
	}
	if err := r.decideFormats(t.Columns); err != nil {
		return nil, err
	}
	for _, c := range t.Columns {
		c.parseAll()
	}
	return t, nil
}
