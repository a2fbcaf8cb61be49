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
	Always
)

var absences = func() map[string]Absence {
	known := map[string]Absence{}
	for word := range strings.SplitSeq("|na|n/a|n.a.|n.a|nan|-nan|nat|null|?|.|..|...|--|---|–|—|<na>|\\n|#n/a|#na|#nv|#n/d|#null!|#div/0!|#value!|#num!|#ref!|#name?|(null)", "|") {
		known[word] = Always
	}
	for word := range strings.SplitSeq("-|−|none|nil|missing|unknown|not available|no data|n.d.|nd|n/d|undefined|*|:|(blank)", "|") {
		known[word] = AmongValues
	}
	return known
}()

// Missing looks the cell up among the usual spellings of a missing value.
func Missing(cell string) Absence {
	switch {
	case len(cell) > 13 || cell != "" && cell[len(cell)-1]-'0' <= 9:
		return Present
	case cell == "Na" || cell == "Nan" || cell == "Nat" || cell == "Null": // sodium, and people's names
		return AmongValues
	}
	var lower [13]byte // strings.ToLower would allocate for most words
	for i := range len(cell) {
		if lower[i] = cell[i]; cell[i]-'A' < 26 {
			lower[i] += 'a' - 'A'
		}
	}
	return absences[string(lower[:len(cell)])]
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

var unit = regexp.MustCompile(`^(\(.*\)|\[.*\]|[%‰$€£]|°.?|[Dd]eg ?\w{0,4}|\pL{1,5}\^?\d?/\pL{1,5}[-^]?[\d²³]?|[kcdmµμunMGh]?(m[23²³]?|s|g|L|l|Pa|Hz|Wh?|V|J|N|mol|bar)|` +
	`K|h|hrs?|min|sec|days|yrs?|years|pp[mb]|ft|lbs?|USD|EUR|Avg|Smp|[Uu]nits?)$`)

// IsUnit reports whether a cell looks like the unit under a column's name: kg, m/s, or anything in brackets.
func IsUnit(cell string) bool { return unit.MatchString(cell) }
