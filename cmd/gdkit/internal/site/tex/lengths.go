package tex

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

var lengthPattern = regexp.MustCompile(`^\s*([-+]?(?:\d+[.,]?\d*|[.,]\d+))\s*([a-z]{2})`)

var emsPerUnit = map[string]float64{
	"em": 1, "ex": 0.431, "mu": 1.0 / 18, "pt": 0.1, "pc": 1.2, "px": 1.0 / 16,
	"in": 6, "cm": 6 / 2.54, "mm": 0.6 / 2.54,
}

// maxLength is in ems.
const maxLength = 1000

// parseLength converts a length to ems. The name is that of the command that needs it.
func parseLength(length string, name token) float64 {
	parts := lengthPattern.FindStringSubmatch(length)
	if parts == nil || emsPerUnit[parts[2]] == 0 {
		fail("%s needs a length, such as 2em, and has %q", name, length)
	}
	number, err := strconv.ParseFloat(strings.Replace(parts[1], ",", ".", 1), 64)
	ems := number * emsPerUnit[parts[2]]
	if err != nil || math.Abs(ems) > maxLength {
		fail("%s has too great a length", name)
	}
	return ems
}

// em writes a length in ems as TeX.
func em(length float64) string { return strconv.FormatFloat(length, 'f', 3, 64) + "em" }

func kern(length float64) string { return `\kern` + em(length) + " " }

func rule(width, height float64) string { return `\rule{` + em(width) + "}{" + em(height) + "}" }
