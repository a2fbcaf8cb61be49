package tex

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// Jupyter's MathJax can define macros and ours cannot, so they are expanded first.
// That also supplies the few commands that ours lacks.
type macro struct {
	arguments int
	body      string
}

type macros map[string]macro

func builtInMacros() macros {
	return macros{`\dots`: {0, `\ldots `}, `\bm`: {1, `\boldsymbol{#1}`}, `\pmod`: {1, `\;(\operatorname{mod}\,#1)`}}
}

var (
	command    = regexp.MustCompile(`\\([a-zA-Z]+|.)`)
	definition = regexp.MustCompile(`^(?:\\(?:re)?newcommand|\\def|(\\DeclareMathOperator)(\*?))\s*\{?(\\[a-zA-Z]+)\}?(?:\[(\d)\]|(?:#(\d))*)`)
)

// expand takes in the definitions in source, and returns the rest with every macro replaced.
func (m macros) expand(source string) (string, error) {
	var done strings.Builder
	for range 10_000 {
		at := command.FindStringIndex(source)
		if at == nil || len(source) > 100_000 {
			return done.String() + source, nil
		}
		name, rest := source[at[0]:at[1]], source[at[1]:]
		done.WriteString(source[:at[0]])
		if parts := definition.FindStringSubmatch(source[at[0]:]); parts != nil {
			source = m.define(parts, source[at[0]+len(parts[0]):])
			continue
		}
		if name == `\dots` && strings.IndexAny(strings.TrimSpace(rest), "+-=<>") == 0 {
			name = `\cdots`
		}
		if known, ok := m[name]; ok {
			var replacements []string
			for i := range known.arguments {
				var value string
				value, rest = argument(rest)
				replacements = append(replacements, "#"+strconv.Itoa(i+1), value)
			}
			source = " " + strings.NewReplacer(replacements...).Replace(known.body) + " " + rest
			continue
		}
		done.WriteString(name)
		source = rest
	}
	return "", errors.New("a macro expands without end")
}

func (m macros) define(parts []string, source string) (rest string) {
	body, rest := argument(source)
	if parts[1] != "" {
		body = `\operatorname` + parts[2] + "{" + body + "}"
	}
	arguments, _ := strconv.Atoi(parts[4] + parts[5])
	m[parts[3]] = macro{arguments, body}
	return rest
}

// argument splits off a group in braces, a command or one character.
func argument(source string) (value, rest string) {
	source = strings.TrimSpace(source)
	depth, escaped := 0, false
	for i, r := range source {
		switch {
		case i == 0 && r == '\\':
			value = command.FindString(source)
			return value, source[len(value):]
		case i == 0 && r != '{':
			return string(r), strings.TrimPrefix(source, string(r))
		case escaped || r == '\\':
			escaped = !escaped
		case r == '{':
			depth++
		case r == '}':
			if depth--; depth == 0 {
				return source[1:i], source[i+1:]
			}
		}
	}
	return "{" + source, "" // unbalanced, which the typesetter reports
}
