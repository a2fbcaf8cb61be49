package tabular

import (
	"fmt"
	"slices"
)

// Kind is what a column holds.
type Kind int

// The kinds of column.
const (
	Numbers Kind = iota
	Text
	YesNo
	Dates
)

// Format is a way of writing the cells of a column.
type Format int

// The formats.
const (
	unknownFormat Format = iota
	DecimalPoint
	DecimalComma
	DayFirst
	MonthFirst
	PlainText
	PlainNumbers // numbers, however like codes or dates they look
)

// Saved predictors hold these names, so they must not change. A format has the name of the option
// that gives it.
var (
	kindNames   = []string{"number", "text", "yes/no", "date"}
	formatNames = []string{
		"", "DecimalPoint", "DecimalComma", "DayFirst", "MonthFirst", "AsText", "AsNumbers",
	}
)

func (k Kind) String() string   { return kindNames[k] }
func (f Format) String() string { return formatNames[f] }

// MarshalText implements [encoding.TextMarshaler].
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// MarshalText implements [encoding.TextMarshaler].
func (f Format) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *Kind) UnmarshalText(name []byte) error { return setByName(k, name, kindNames) }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (f *Format) UnmarshalText(name []byte) error { return setByName(f, name, formatNames) }

func setByName[T ~int](value *T, name []byte, names []string) error {
	i := slices.Index(names, string(name))
	if i < 0 {
		return fmt.Errorf("%.40q is none of %s", name, quoteAll(names))
	}
	*value = T(i)
	return nil
}
