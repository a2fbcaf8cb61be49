package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// garbledPattern matches what text in another encoding turns into when it is read as Windows-1252.
var garbledPattern = regexp.MustCompile(strings.Join([]string{
	// A byte that Windows-1252 does not have.
	`\x{fffd}`,
	// UTF-8, in a file that is not so throughout: Ã© for é, and â€™ for ’.
	`[ÂÃ][\x{a1}-\x{bf}]|â€`,
	// Another alphabet, whose words have no ASCII letter: Ìîñêâà for Москва.
	`(^|[^\pL])[À-ÿ]{4,}($|[^\pL])`,
	// Chinese or Korean, whose bytes are letters and signs by turns: ±±¾© for 北京.
	`[¡-ÿ]{2}[¡-¿][À-ÿ]|[¡-¿][À-ÿ][¡-ÿ]{2}`,
	// Japanese, likewise: “Œ‹ž for 東京.
	`[‚ƒˆ‰ŠŒŽ][^\x00-\x7f]{2}`,
	// A sign or a capital inside a word: Wroc³aw for Wrocław, and caf‚s or cafŽs for cafés.
	`[a-ln-z][³¹¿¾‚„ƒ†‡ˆ‰ŠŽŸ][a-z]`,
}, "|"))

// isGarbled reports whether a word shows that the file was read in the wrong encoding.
func (f *fileFacts) isGarbled(word string) bool {
	if !f.assumed1252 {
		return !utf8.ValidString(word) // as may follow the byte-order mark of UTF-8
	}
	isASCII := utf8.RuneCountInString(word) == len(word)
	return !isASCII && garbledPattern.MatchString(word)
}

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
