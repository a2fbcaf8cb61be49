package tabular

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// spellings reduce a name to the key under which it is looked up, from the strictest to the
// loosest.
var spellings = []func(name string) string{
	func(name string) string { return name },
	func(name string) string { return foldName(name, "") },
	func(name string) string { return foldName(name, "_") },
	func(name string) string { return foldName(name, "_.-") },
}

// An Index finds names in a list, each in constant time. Several goroutines may use it.
type Index struct {
	names []string
	noun  string
	// For each of the spellings, the positions of the names that have each key.
	positions []func() map[string][]int
}

// NewIndex returns an index of some names. noun says what they are the names of.
func NewIndex(names []string, noun string) Index {
	index := Index{names: names, noun: noun}
	for _, key := range spellings {
		index.positions = append(index.positions, sync.OnceValue(func() map[string][]int {
			positions := make(map[string][]int, len(names))
			for j, name := range names {
				k := key(name)
				positions[k] = append(positions[k], j)
			}
			return positions
		}))
	}
	return index
}

// Find returns the position of a name: the first that is the same, or else the only one that
// differs in no more than letter case and spacing.
func (index Index) Find(wanted string) (int, error) {
	for level, positions := range index.positions {
		found := positions()[spellings[level](wanted)]
		if len(found) == 0 {
			continue
		}
		if len(found) == 1 || level == 0 {
			return found[0], nil
		}
		return 0, fmt.Errorf("%q could be any of %s; write it exactly",
			wanted, quoteAll(index.namesAt(found)))
	}
	return 0, fmt.Errorf("there is no %s %q; there are %s", index.noun, wanted, quoteAll(index.names))
}

// Similar returns all the names that Find could take for this one.
func (index Index) Similar(name string) []string {
	loosest := len(spellings) - 1
	return index.namesAt(index.positions[loosest]()[spellings[loosest](name)])
}

func (index Index) namesAt(positions []int) (names []string) {
	for _, j := range positions {
		names = append(names, index.names[j])
	}
	return names
}

// Find is [Index.Find] for a list that is searched only once.
func Find(names []string, wanted, noun string) (int, error) {
	return NewIndex(names, noun).Find(wanted)
}

// foldName folds the letter case of a name, and removes its blanks and the ignored characters.
// Between two digits those all become a dot, since 1.5 is not 15.
func foldName(name, ignored string) string {
	runes := []rune(norm.NFC.String(name))
	isDigit := func(i int) bool { return i >= 0 && i < len(runes) && unicode.IsDigit(runes[i]) }
	var folded strings.Builder
	for i, r := range runes {
		switch {
		case isBlank(r):
		case !strings.ContainsRune(ignored, r):
			folded.WriteRune(unicode.ToLower(unicode.ToUpper(r)))
		case isDigit(i-1) && isDigit(i+1):
			folded.WriteRune('.')
		}
	}
	return folded.String()
}

func quoteAll(names []string) string { return text.Quoted(names, 60) }
