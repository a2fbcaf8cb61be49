package tabular

import (
	"fmt"
	"strings"
)

// A declaration is what an ARFF header says of a column.
type declaration struct {
	kind   Kind
	breach *breach // nil if every cell is as declared
}

// A breach is the first cell of a column that is not as declared, or a declaration that cannot be
// followed.
type breach struct {
	line int
	text string // of the cell; empty for a declaration
	err  error
}

// isError reports whether a workbook stores the cell as an error, such as #DIV/0!.
func (c cell) isError() bool { return c.Stored && strings.HasPrefix(c.Text, "#") }

// isFormula reports whether a workbook's cell is a formula without a result.
func (c cell) isFormula() bool { return c.Stored && strings.HasPrefix(c.Text, "=") }

// isDigitString reports whether a workbook's cell is text that would lose digits as a number,
// as 007 would.
func (c cell) isDigitString() bool {
	const maxExactDigits = 15
	if c.Stored || len(c.Text) < 2 || strings.Trim(c.Text, "0123456789") != "" {
		return false
	}
	return c.Text[0] == '0' || len(c.Text) > maxExactDigits
}

// declaredKind returns the kind that the file gives the column, if it gives one.
func (c *Column) declaredKind() (Kind, bool) {
	if c.position <= len(c.file.declared) {
		return c.file.declared[c.position-1].kind, true
	}
	s := &c.stats
	return Text, s.digitStrings.count > 0 && s.storedNumbers == 0 && s.kind() == Numbers
}

// checkDigitStrings returns an error if a workbook's column has both numbers and text such as 007.
func (c *Column) checkDigitStrings() error {
	first := c.stats.digitStrings
	if c.Kind != Numbers || first.count == 0 || c.isGivenAsNumbers() {
		return nil
	}
	return c.errorAt(first.line, "%.40q is stored as text, though other cells are numbers; "+
		"give datasets.AsText(%[2]q) or datasets.AsNumbers(%[2]q)", first.text, c.Name)
}

// checkFormulas returns an error if the column has a formula without a result.
func (c *Column) checkFormulas() error {
	first := c.stats.uncalculated
	if first.count == 0 {
		return nil
	}
	orLeaveOut := ""
	if first.line == c.file.line(c.file.rows()-1) {
		orLeaveOut = fmt.Sprintf(", or leave the line out with datasets.LastLine(%d)", first.line-1)
	}
	return c.errorAt(first.line, "the formula %.40q has never been calculated; "+
		"open the workbook in a spreadsheet program, recalculate it and save it%s",
		first.text, orLeaveOut)
}

// checkDeclaration returns an error if the column is not as the file's header declares.
func (c *Column) checkDeclaration() error {
	if c.position > len(c.file.declared) || lastOf(c.given, PlainText, PlainNumbers) == PlainText {
		return nil
	}
	b := c.file.declared[c.position-1].breach
	switch {
	case b == nil:
		return nil
	case b.text == "":
		return c.errorAt(b.line, "%v; correct it, or give datasets.AsText(%q)", b.err, c.Name)
	}
	return c.errorAt(b.line, "%v; correct it, or give datasets.MissingAs(%.60q) or "+
		"datasets.AsText(%q)", b.err, b.text, c.Name)
}
