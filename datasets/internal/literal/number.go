// Package literal reads one cell of a table: a number, a date, yes or no, or a missing value.
package literal

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A Number is a cell read under both conventions, since 1,234 alone does not say which it follows.
type Number struct {
	Point, Comma     float64 // with a decimal point, and with a decimal comma
	IsPoint, IsComma bool    // which of those readings exist
	Unit             string  // a currency sign, or % for a value that has been divided by 100
}

// Value returns the reading with a decimal point, or if there is none, that with a comma.
func (n Number) Value() float64 {
	if n.IsPoint {
		return n.Point
	}
	return n.Comma
}

// Ambiguous reports whether the two readings differ.
func (n Number) Ambiguous() bool { return n.IsPoint && n.IsComma && n.Point != n.Comma }

// toASCII replaces the typographic forms of signs, spaces and the apostrophe.
var toASCII = strings.NewReplacer(
	"−", "-", "–", "-", "‐", "-", "‑", "-",
	"＋", "+",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ",
	"’", "'",
)

// currencies are those that are not written as a single symbol.
var currencies = []string{
	"US$", "R$", "A$", "C$", "USD", "EUR", "GBP", "CHF", "JPY", "kr.", "kr", "zł", "Kč",
}

// ParseNumber reports whether the cell is a number under either convention.
func ParseNumber(cell string) (n Number, ok bool) {
	if x, ok := ParsePlain(cell); ok {
		n = Number{Point: x, Comma: x, IsPoint: true, IsComma: strings.IndexByte(cell, '.') < 0}
		if !n.IsComma && len(cell) > 4 && cell[len(cell)-4] == '.' { // it may mark thousands
			n.Comma, n.IsComma = convert(cell, ',', '.', 0)
		}
		return n, true
	}
	if len(cell) > 400 || len(cell) > len("−infinity") && hasFourLetters(cell) {
		return n, false
	}

	// Most numbers with a comma have no sign or unit to take off.
	digits := cell
	if !endsInDigit(cell) || !isPlainExcept(cell, ',') {
		if isInfinity(cell) {
			x, err := strconv.ParseFloat(strings.Replace(toASCII.Replace(cell), "∞", "inf", 1), 64)
			return Number{Point: x, Comma: x, IsPoint: true, IsComma: true}, err == nil
		}
		cell = width.Narrow.String(cell)
		if !strings.ContainsAny(cell, "0123456789") {
			return n, false
		}
		digits, n.Unit = cutSignAndUnit(toASCII.Replace(cell))
	}
	shift := 0
	if n.Unit == "%" {
		shift = -2
	}
	n.Point, n.IsPoint = convert(digits, '.', ',', shift)
	n.Comma, n.IsComma = convert(digits, ',', '.', shift)
	return n, n.IsPoint || n.IsComma
}

func endsInDigit(cell string) bool {
	return cell != "" && cell[len(cell)-1] >= '0' && cell[len(cell)-1] <= '9'
}

func isInfinity(cell string) bool {
	unsigned := strings.ToLower(strings.TrimLeft(cell, "+-−"))
	return unsigned == "inf" || unsigned == "infinity" || unsigned == "∞"
}

// plainBytes are those that a program writes in a number.
var plainBytes = [256]bool{
	'0': true, '1': true, '2': true, '3': true, '4': true,
	'5': true, '6': true, '7': true, '8': true, '9': true,
	'.': true, '-': true, '+': true, 'e': true, 'E': true,
}

// isPlainExcept reports whether each byte of the cell is plain or is the allowed one.
func isPlainExcept(cell string, allowed byte) bool {
	for i := range len(cell) {
		if !plainBytes[cell[i]] && cell[i] != allowed {
			return false
		}
	}
	return true
}

// ParsePlain reads only what a program writes: digits, a sign, a decimal point and an exponent.
func ParsePlain(cell string) (float64, bool) {
	if !isPlainExcept(cell, '.') {
		return 0, false
	}
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil
}

// LooksNumeric is a quick look at a word that may be only part of a cell.
func LooksNumeric(word string) bool {
	return isPlainExcept(word, ',') && strings.ContainsFunc(word, unicode.IsDigit)
}

// hasFourLetters reports whether four ASCII letters come together, as they do in no currency.
// It rules out most words quickly.
func hasFourLetters(cell string) bool {
	run := 0
	for i := 0; i < len(cell) && run < 4; i++ {
		if lower := cell[i] | 0x20; lower >= 'a' && lower <= 'z' {
			run++
		} else {
			run = 0
		}
	}
	return run == 4
}

// cutSignAndUnit takes off a unit, and brings to the front a sign that is written after the number
// or as brackets.
func cutSignAndUnit(cell string) (digits, unit string) {
	sign := ""
	for range 3 { // either may be outside the other
		cell = strings.TrimSpace(cell)
		switch last := len(cell) - 1; {
		case last < 1:
		case sign == "" && cell[0] == '(' && cell[last] == ')':
			sign, cell = "-", cell[1:last]
		case sign == "" && (cell[0] == '-' || cell[0] == '+'):
			sign, cell = cell[:1], cell[1:]
		case sign == "" && cell[last] == '-':
			sign, cell = "-", cell[:last]
		case unit == "":
			cell, unit = cutUnit(cell)
		}
	}
	return sign + strings.TrimSpace(cell), unit
}

func cutUnit(cell string) (rest, unit string) {
	first, _ := utf8.DecodeRuneInString(cell)
	last, _ := utf8.DecodeLastRuneInString(cell)
	units := currencies[:len(currencies):len(currencies)]
	for _, r := range []rune{first, last} {
		if r == '%' || unicode.Is(unicode.Sc, r) {
			units = append(units, string(r))
		}
	}
	for _, unit := range units {
		if rest, ok := strings.CutPrefix(cell, unit); ok && unit != "%" {
			return rest, unit
		}
		if rest, ok := strings.CutSuffix(cell, unit); ok {
			return rest, unit
		}
	}
	return cell, ""
}

// convert reads a number with the given marks. It moves the exponent by shift
// before rounding, so that 7% is the very number 0.07.
func convert(number string, decimal, thousands byte, shift int) (float64, bool) {
	if at := strings.IndexAny(number, "eEdD"); at >= 0 {
		power, err := strconv.Atoi(number[at+1:])
		fortran := number[at] == 'd' || number[at] == 'D' // which always writes the exponent's sign
		if err != nil || fortran && !strings.ContainsAny(number[at:], "+-") {
			return 0, false
		}
		if strings.IndexByte(number, thousands) >= 0 {
			return 0, false
		}
		number = number[:at]
		shift += power
	}
	unsigned := strings.TrimLeft(number, "+-")
	sign := number[:len(number)-len(unsigned)]
	whole, fraction, _ := strings.Cut(unsigned, string(decimal))
	if at := strings.IndexAny(whole, " '"+string(thousands)); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		if !wellGrouped(groups) {
			return 0, false
		}
		whole = strings.Join(groups, "")
	}
	if digits := whole + fraction; digits == "" || strings.Trim(digits, "0123456789") != "" {
		return 0, false
	}
	x, err := strconv.ParseFloat(sign+whole+"."+fraction+"e"+strconv.Itoa(shift), 64)
	return x, err == nil
}

// wellGrouped accepts 1,234,567 and India's 12,34,567.
func wellGrouped(groups []string) bool {
	first, last := groups[0], len(groups)-1
	for _, group := range groups[1:last] {
		if len(group) != len(groups[1]) || len(group) < max(2, len(first)) || len(group) > 3 {
			return false
		}
	}
	return first != "" && len(first) <= 3 && first[0] != '0' && len(groups[last]) == 3
}
