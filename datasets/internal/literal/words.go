package literal

import (
	"regexp"
	"strings"
)

// Absence says how surely a cell stands for a missing value.
type Absence int

// The degrees of absence.
const (
	Present     Absence = iota
	AmongValues         // missing among numbers or dates, but a word like any other in text
	Always              // missing in a column of any kind
)

// missingSpellings are in lower case.
var missingSpellings = map[string]Absence{
	"": Always, "?": Always, ".": Always, "..": Always, "...": Always,
	"--": Always, "---": Always, "–": Always, "—": Always,
	"na": Always, "n/a": Always, "n.a.": Always, "n.a": Always, "<na>": Always,
	"nan": Always, "-nan": Always, "nat": Always, "null": Always, "(null)": Always, `\n`: Always,

	// The errors of spreadsheets.
	"#n/a": Always, "#na": Always, "#nv": Always, "#n/d": Always, "#null!": Always,
	"#div/0!": Always, "#value!": Always, "#num!": Always, "#ref!": Always, "#name?": Always,

	"-": AmongValues, "−": AmongValues, "*": AmongValues, ":": AmongValues,
	"none": AmongValues, "nil": AmongValues, "missing": AmongValues, "unknown": AmongValues,
	"not available": AmongValues, "no data": AmongValues, "undefined": AmongValues,
	"n.d.": AmongValues, "nd": AmongValues, "n/d": AmongValues, "(blank)": AmongValues,
}

const longestSpelling = len("not available")

// Missing looks the cell up among the usual spellings of a missing value.
func Missing(cell string) Absence {
	if len(cell) > longestSpelling || endsInDigit(cell) {
		return Present
	}
	if cell == "Na" || cell == "Nan" || cell == "Nat" || cell == "Null" {
		return AmongValues // these are also sodium, and people's names
	}
	var lower [longestSpelling]byte // strings.ToLower would allocate for most words
	for i := range len(cell) {
		lower[i] = cell[i]
		if cell[i] >= 'A' && cell[i] <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	return missingSpellings[string(lower[:len(cell)])]
}

// ParseYesNo reads yes, no, true, false and their first letters.
func ParseYesNo(cell string) (yes, ok bool) {
	if len(cell) > 5 {
		return false, false
	}
	switch strings.ToLower(cell) {
	case "yes", "y", "true", "t":
		return true, true
	case "no", "n", "false", "f":
		return false, true
	}
	return false, false
}

var unitPattern = regexp.MustCompile(`^(` +
	`\(.*\)|\[.*\]|` + // anything in brackets
	`[%‰$€£]|°.?|[Dd]eg ?\w{0,4}|` + // symbols and degrees
	`\pL{1,5}\^?\d?/\pL{1,5}[-^]?[\d²³]?|` + // a quotient, such as m/s
	`[kcdmµμunMGh]?(m[23²³]?|s|g|L|l|Pa|Hz|Wh?|V|J|N|mol|bar)|` + // a metric unit with its prefix
	`K|h|hrs?|min|sec|days|yrs?|years|pp[mb]|ft|lbs?|USD|EUR|Avg|Smp|[Uu]nits?)$`)

// IsUnit reports whether a cell looks like the unit under a column's name: kg, m/s, or anything
// in brackets.
func IsUnit(cell string) bool { return unitPattern.MatchString(cell) }
