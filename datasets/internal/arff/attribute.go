package arff

import (
	"fmt"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A Type is what an attribute is declared to hold.
type Type int

// The types.
const (
	Numeric Type = iota
	Text         // categories or strings, however like numbers they look
	Date
)

// An Attribute is a column, as the file declares it.
type Attribute struct {
	Name string
	Type Type

	omitted    string          // what it is where a sparse row leaves it out
	categories map[string]bool // nil unless it is nominal
	dates      *dateFormat     // nil for ISO 8601
	datesErr   error           // why the declared format of its dates cannot be followed
}

// omittedDate stands for a date that a sparse row leaves out, which is 0 milliseconds since 1970.
// No line of text has a zero byte.
const omittedDate = "\x00"

// newAttribute reads a declaration. The details are the words that follow the type.
func newAttribute(name, datatype string, details []string) (Attribute, error) {
	a := Attribute{Name: name}
	keyword, _, _ := strings.Cut(strings.ToLower(datatype), "[") // KEEL adds a range: real[0,1]
	switch keyword {
	case "numeric", "real", "integer":
		a.omitted = "0"
	case "string":
		a.Type = Text
	case "{":
		last := len(details) - 1
		if last < 0 || details[last] != "}" {
			return a, fmt.Errorf("the list of the ARFF attribute %.40q does not end with }", name)
		}
		a.Type = Text
		a.categories = map[string]bool{}
		for _, category := range details[:last] {
			a.categories[category] = true
		}
		if last > 0 {
			a.omitted = details[0]
		}
	case "date":
		a.Type = Date
		a.omitted = omittedDate
		if len(details) > 0 {
			a.dates, a.datesErr = newDateFormat(strings.Join(details, " "))
		}
	case "relational":
		return a, fmt.Errorf("the ARFF attribute %.40q holds a table in each cell", name)
	default:
		return a, fmt.Errorf("the ARFF attribute %.40q has the type %.40q, "+
			"but a type is numeric, string, date or a list in braces", name, datatype)
	}
	return a, nil
}

// Err returns why none of the attribute's cells can be read, if that is so.
func (a *Attribute) Err() error { return a.datesErr }

// Read returns a cell that is not missing, with a date as in ISO 8601. If the cell is not what the
// header declares, it returns it as it is, with an error.
func (a *Attribute) Read(cell string) (string, error) {
	switch {
	case a.Type == Numeric:
		if _, ok := literal.ParsePlain(cell); !ok && !isNotFinite(cell) {
			return cell, fmt.Errorf("%.40q is not a number, as the header declares", cell)
		}
	case a.Type == Date:
		return a.readDate(cell)
	case a.categories != nil && !a.categories[cell]:
		return cell, fmt.Errorf("%.40q is not among the values that the header declares", cell)
	}
	return cell, nil
}

// isNotFinite recognises what Java and Python write for such a number.
func isNotFinite(cell string) bool {
	unsigned := strings.ToLower(strings.TrimLeft(cell, "+-"))
	return cell == "NaN" || cell == "nan" || unsigned == "inf" || unsigned == "infinity"
}

func (a *Attribute) readDate(cell string) (string, error) {
	switch {
	case cell == omittedDate:
		return literal.FormatDate(time.Unix(0, 0)), nil
	case a.datesErr != nil:
		return cell, a.datesErr
	case a.dates == nil:
		if _, ok := literal.ParseDate(cell); !ok || strings.IndexByte(cell, '-') != len("2024") {
			return cell, fmt.Errorf("%.40q is not a date of ISO 8601, "+
				"and the header declares no other format", cell)
		}
		return cell, nil
	}
	date, err := a.dates.parse(cell)
	if err != nil {
		return cell, err
	}
	return literal.FormatDate(date), nil
}
