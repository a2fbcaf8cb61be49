package editor

import (
	"regexp"
	"strings"
)

// Tokens finds what is coloured in a Go cell. A named group begins where its match does, and names
// a class of the page's style. JavaScript reads the same pattern, so a cell does not change colour
// when it is edited.
var Tokens = regexp.MustCompile(`(?m)` + tokens)

var tokens = strings.Join([]string{
	`(?<special>^[%!].*)`,
	`(?<comment>//.*|/\*[\s\S]*?\*/)`,
	`(?<string>"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'|` + "`[^`]*`)",
	`(?<keyword>(?:break|case|chan|const|continue|default|defer|else|fallthrough|for` +
		`|func|goto|go|if|import|interface|map|package|range|return|select|struct|switch|type|var` +
		`|any|bool|byte|complex(?:64|128)|error|float(?:32|64)|u?int(?:8|16|32|64)?` +
		`|rune|string|true|false|iota|nil)\b)`,
	`(?<function>[\p{L}_][\p{L}\d_]*)\(`,
	`[\p{L}_][\p{L}\d_]*`,
	`(?<number>\.?\d(?:[eEpP][-+]|[\w.])*)`,
}, "|")
