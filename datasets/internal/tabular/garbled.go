package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"unicode/utf8"
)

// isGarbled reports whether a word has a byte that the file's encoding does not have, or is UTF-8
// in a file that is not so throughout, which turns é into Ã©.
func (f *fileFacts) isGarbled(word string) bool {
	if f.assumed1252 {
		return garbledPattern.MatchString(word)
	}
	return !utf8.ValidString(word) // as may follow the byte-order mark of UTF-8
}

var garbledPattern = regexp.MustCompile(`\x{fffd}|[ÂÃ][\x{a1}-\x{bf}]|â€`)

// checkLetters returns an error if a name or a cell is garbled.
func (r *reader) checkLetters() error {
	refuse := func(where, word string) error {
		return fmt.Errorf("%s: %.40q seems to be in an encoding that needs datasets.Encoding, such "+
			"as charmap.Windows1250, or in a mixture; if its letters are right, give "+
			"datasets.Encoding(charmap.Windows1252)", where, word)
	}
	if j := slices.IndexFunc(r.names, r.file.isGarbled); j >= 0 {
		return refuse(fmt.Sprint("the name of column ", j+1), r.names[j])
	}
	for _, c := range r.columns {
		if first := c.stats.garbled; first.count > 0 {
			return refuse(fmt.Sprintf("line %d, column %d", first.line, c.position), first.text)
		}
	}
	return nil
}
