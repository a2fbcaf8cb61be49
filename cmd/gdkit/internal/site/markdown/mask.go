package markdown

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	// mathToken matches what decides where a formula begins and ends.
	mathToken = regexp.MustCompile(`(?i)` + strings.Join([]string{
		`\$\$?`,
		`\\(?:begin|end)\{[a-z]*\*?\}`,
		`\\[{}$]`,    // an escaped brace or dollar sign
		`[{}]`,       // a brace
		`(?:\n\s*)+`, // line breaks
		`@@\d+@@`,    // text that looks like a placeholder
		`\\\\[()[\]]`,
	}, "|"))
	placeholder = regexp.MustCompile(`@@(\d+)@@`)

	// markdownClosers has the closing delimiter for each opening one, as typed in Markdown.
	markdownClosers = map[string]string{"$": "$", "$$": "$$", `\\(`: `\\)`, `\\[`: `\\]`}
	textEscaper     = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
)

// maskFormulas replaces what looks like a formula with a numbered placeholder, so that Markdown
// leaves its stars and backslashes alone.
func maskFormulas(source string) (masked string, formulas []string) {
	var out strings.Builder
	copied := 0
	searched := maskDollarsInCode(source)
	tokens := mathToken.FindAllStringIndex(searched, -1)
	for i := 0; i < len(tokens); i++ {
		start := tokens[i][0]
		// The author's own text may look like a placeholder. It is masked as it stands.
		if searched[start] != '@' {
			closing := closingToken(searched, tokens[i:])
			if closing == 0 {
				continue
			}
			i += closing
		}
		end := tokens[i][1]
		fmt.Fprintf(&out, "%s@@%d@@", source[copied:start], len(formulas))
		formulas = append(formulas, source[start:end])
		copied = end
	}
	return out.String() + source[copied:], formulas
}

// closingToken returns the index of the token that closes the first one, or 0. That is the first
// closing delimiter outside braces, or failing that the last one in the paragraph.
func closingToken(text string, tokens [][]int) int {
	opener := text[tokens[0][0]:tokens[0][1]]
	closer := markdownClosers[opener]
	if name, isBegin := strings.CutPrefix(opener, `\begin`); isBegin {
		closer = `\end` + name
	}
	if closer == "" {
		return 0
	}
	lastInBraces, depth := 0, 0
	for i := 1; i < len(tokens); i++ {
		switch token := text[tokens[i][0]:tokens[i][1]]; {
		case token == closer && depth == 0:
			return i
		case token == closer:
			lastInBraces = i
		case strings.Count(token, "\n") > 1:
			return lastInBraces
		case token == "{":
			depth++
		case token == "}":
			depth = max(0, depth-1)
		}
	}
	return lastInBraces
}

// unmaskFormulas puts the formulas in the places of their placeholders, escaped for HTML.
func unmaskFormulas(converted string, formulas []string) string {
	return placeholder.ReplaceAllStringFunc(converted, func(found string) string {
		n, err := strconv.Atoi(strings.Trim(found, "@"))
		if err != nil || n >= len(formulas) {
			return found
		}
		formula := formulas[n]
		if strings.HasPrefix(formula, `\\`) {
			// Each delimiter loses a backslash, so that \\(a\\) becomes \(a\).
			closer := len(formula) - len(`\\)`)
			formula = formula[1:closer] + formula[closer+1:]
		}
		return textEscaper.Replace(formula)
	})
}

var (
	openingFence = regexp.MustCompile("^(```+|~~~+)[^`]*\n$")
	backticks    = regexp.MustCompile("\\\\`|`+")
)

// maskDollarsInCode hides the dollar signs in fenced blocks that are not indented, and in code
// spans that are within one line. Every byte keeps its offset.
func maskDollarsInCode(source string) string {
	lines := strings.SplitAfter(source, "\n")
	for i := 0; i < len(lines); i++ {
		last := i + closingFence(lines[i:])
		if last == i {
			lines[i] = maskDollarsInSpans(lines[i])
			continue
		}
		for j := i; j <= last; j++ {
			lines[j] = maskDollars(lines[j])
		}
		i = last
	}
	return strings.Join(lines, "")
}

func maskDollars(code string) string { return strings.ReplaceAll(code, "$", "D") }

// closingFence returns the index of the line that closes a block opened by the first, or 0.
func closingFence(lines []string) int {
	opener := openingFence.FindStringSubmatch(lines[0])
	if opener == nil {
		return 0
	}
	for i, line := range lines[1:] {
		rest, hasFence := strings.CutPrefix(line, opener[1])
		if hasFence && strings.Trim(rest, "`\n") == "" {
			return i + 1
		}
	}
	return 0
}

func maskDollarsInSpans(line string) string {
	runs := backticks.FindAllStringIndex(line, -1)
	for i := 0; i < len(runs); i++ {
		opener := line[runs[i][0]:runs[i][1]]
		if opener[0] != '`' {
			continue // it is escaped
		}
		for j := i + 1; j < len(runs); j++ {
			// A backslash escapes nothing inside a code span.
			closer := strings.TrimPrefix(line[runs[j][0]:runs[j][1]], `\`)
			if closer == opener {
				start, end := runs[i][1], runs[j][0]
				line = line[:start] + maskDollars(line[start:end]) + line[end:]
				i = j
				break
			}
		}
	}
	return line
}
