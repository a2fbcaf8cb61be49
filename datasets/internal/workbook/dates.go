package workbook

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
)

// A numberStyle is what a cell's format shows its number as. Nothing else marks a date.
type numberStyle uint8

const (
	plainStyle numberStyle = iota // a length of time too, which is a number of days
	percentStyle
	dateStyle
	clockStyle // a time of day, without the date that the cell may hold as well
)

// builtInStyle returns the style of a format that ECMA-376 defines, in part 1, section 18.8.30.
func builtInStyle(id int) numberStyle {
	switch id {
	case 9, 10, 67, 68:
		return percentStyle
	case 14, 15, 16, 17, 22,
		27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, // Chinese, Japanese and Korean
		71, 72, 73, 74, 77, 81: // Thai
		return dateStyle
	case 18, 19, 20, 21, 45, 47,
		32, 33,
		34, 35, 52, 53, 55, 56, // dates in some of those languages, and times in others
		75, 76, 78, 80:
		return clockStyle
	}
	return plainStyle
}

var (
	// elapsedTime matches a code such as [h], which counts hours beyond 24.
	elapsedTime = regexp.MustCompile(`\[(h+|m+|s+|ช+)\]`)
	// notCodes matches the parts of a format that say nothing of a date: quoted text, colours and
	// languages in brackets, escaped characters, and the decimals of seconds.
	notCodes = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard|boolean|([sท])[.,]0+`)
)

// customStyle returns the style of a format such as dd/mm/yyyy, by its section for positive numbers.
func customStyle(format string) numberStyle {
	format = strings.ToLower(format)
	codes, _, _ := strings.Cut(notCodes.ReplaceAllString(format, "$1"), ";")
	switch {
	case strings.Contains(codes, "%"):
		return percentStyle
	case elapsedTime.MatchString(format) || strings.ContainsAny(codes, "0#?@"):
		return plainStyle
	case strings.ContainsAny(codes, "ydวดป"):
		return dateStyle
	case strings.ContainsAny(codes, "hsชนท"):
		return clockStyle
	case strings.ContainsAny(codes, "meb") || strings.Contains(codes, "aaa"):
		return dateStyle // a month, the year of an era, a Buddhist year or a weekday
	}
	return plainStyle
}

func (b *Book) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	err := b.decode(part, &styles)
	custom := map[int]numberStyle{}
	for _, f := range styles.Formats {
		custom[f.ID] = customStyle(f.Code)
	}
	for _, f := range styles.Cells {
		style, isCustom := custom[f.ID]
		if !isCustom {
			style = builtInStyle(f.ID)
		}
		b.styles = append(b.styles, style)
	}
	return err
}

// A date is stored as a serial number, which counts days from 1900 or from 1904.
const (
	serialOfYear1     = -693593
	serialOf1904      = 1462
	serialOf1970      = 25569
	serialOfYear10000 = 2958466
)

// numberOrDate reads a numeric cell. A time of day without a date is a fraction of a day.
func (b *Book) numberOrDate(value string, styleIndex int) Cell {
	serial, err := strconv.ParseFloat(value, 64)
	number := Cell{Text: strings.TrimSuffix(value, ".0"), Stored: err == nil}
	if err != nil || styleIndex < 0 || styleIndex >= len(b.styles) {
		return number
	}
	style := b.styles[styleIndex]
	number.Percent = style == percentStyle
	// A sum of times may pass midnight, so only a count of more than a year holds a date.
	isDate := style == dateStyle || style == clockStyle && serial > 366
	if b.from1904 {
		serial += serialOf1904
	} else if serial >= 0 && serial < 60 {
		serial++ // Excel counts a 29 February 1900
	}
	inRange := serial >= serialOfYear1 && serial < serialOfYear10000
	if !isDate || !inRange {
		return number
	}
	return Cell{Text: literal.FormatDate(literal.TimeOf(serial - serialOf1970))}
}
