package markdown

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	// A mark is what matters to the extent of a formula.
	mark      = regexp.MustCompile(`(?i)\$\$?|\\(?:begin|end)\{[a-z]*\*?\}|\\[{}$]|[{}]|(?:\n\s*)+|@@\d+@@|\\\\[()[\]]`)
	standIn   = regexp.MustCompile(`@@(\d+)@@`)
	closers   = map[string]string{"$": "$", "$$": "$$", `\\(`: `\\)`, `\\[`: `\\]`}
	asContent = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
)

// setAside puts numbered stand-ins for what looks like a formula, so that Markdown leaves its stars and backslashes alone.
func setAside(source string) (masked string, formulas []string) {
	var out strings.Builder
	copied := 0
	searched := withoutDollarsInCode(source)
	marks := mark.FindAllStringIndex(searched, -1)
	for i := 0; i < len(marks); i++ {
		from, last := marks[i][0], i
		if searched[from] != '@' { // the author's own text may look like a stand-in
			if last += extent(searched, marks[i:]); last == i {
				continue
			}
		}
		fmt.Fprintf(&out, "%s@@%d@@", source[copied:from], len(formulas))
		i, copied = last, marks[last][1]
		formulas = append(formulas, source[from:copied])
	}
	return out.String() + source[copied:], formulas
}

// extent returns which mark closes the first one, or 0. That is the first closer outside braces, or failing that
// the last one in the paragraph.
func extent(text string, marks [][]int) (closing int) {
	opener := text[marks[0][0]:marks[0][1]]
	closer := closers[opener]
	if name, is := strings.CutPrefix(opener, `\begin`); is {
		closer = `\end` + name
	}
	for i, depth := 1, 0; closer != "" && i < len(marks); i++ {
		switch m := text[marks[i][0]:marks[i][1]]; {
		case m == closer && depth == 0:
			return i
		case m == closer:
			closing = i
		case strings.Count(m, "\n") > 1:
			return closing
		case m == "{":
			depth++
		case m == "}":
			depth = max(0, depth-1)
		}
	}
	return closing
}

func putBack(converted string, formulas []string) string {
	return standIn.ReplaceAllStringFunc(converted, func(found string) string {
		n, err := strconv.Atoi(strings.Trim(found, "@"))
		if err != nil || n >= len(formulas) {
			return found
		}
		formula := formulas[n]
		if last := len(formula) - 3; strings.HasPrefix(formula, `\\`) {
			formula = formula[1:last] + formula[last+1:]
		}
		return asContent.Replace(formula)
	})
}

var (
	fence     = regexp.MustCompile("^(```+|~~~+)[^`]*\n$")
	backticks = regexp.MustCompile("\\\\`|`+")
)

// withoutDollarsInCode blanks them in fences that are not indented, and in code that is within a line.
func withoutDollarsInCode(source string) string {
	lines := strings.SplitAfter(source, "\n")
	for i := 0; i < len(lines); i++ {
		last := i + fenced(lines[i:])
		if last == i {
			lines[i] = withoutDollarsInSpans(lines[i])
			continue
		}
		for j := i; j <= last; j++ {
			lines[j] = blanked(lines[j])
		}
		i = last
	}
	return strings.Join(lines, "")
}

func blanked(code string) string { return strings.ReplaceAll(code, "$", "D") }

// fenced returns which line closes a fence that the first one opens, or 0.
func fenced(lines []string) int {
	if opener := fence.FindStringSubmatch(lines[0]); opener != nil {
		for i, line := range lines[1:] {
			if rest, closes := strings.CutPrefix(line, opener[1]); closes && strings.Trim(rest, "`\n") == "" {
				return i + 1
			}
		}
	}
	return 0
}

func withoutDollarsInSpans(line string) string {
	runs := backticks.FindAllStringIndex(line, -1)
	for i := 0; i < len(runs); i++ {
		opener := line[runs[i][0]:runs[i][1]]
		for j := i + 1; opener[0] == '`' && j < len(runs); j++ {
			if strings.TrimPrefix(line[runs[j][0]:runs[j][1]], `\`) == opener {
				line, i = line[:runs[i][1]]+blanked(line[runs[i][1]:runs[j][0]])+line[runs[j][0]:], j
				break
			}
		}
	}
	return line
}
