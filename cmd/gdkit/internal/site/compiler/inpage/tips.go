package inpage

import (
	"regexp"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// What a reader who knows Python or mathematics may have meant, by the compiler's words and the line that it refuses.
var tips = []struct {
	words, line *regexp.Regexp
	tip         string
}{
	{regexp.MustCompile(`cannot indirect|operator \^`), regexp.MustCompile(`\*\*|\^`), "Go has no operator for a power. Write x*x, or math.Pow(x, p)."},
	{regexp.MustCompile(`expected`), regexp.MustCompile(`^\s*while\b`), "Go has no while. Write: for condition { … }"},
	{regexp.MustCompile(`expected`), regexp.MustCompile(`\b(elif|and|or|not|in)\b`), "Go writes else if, &&, || and !, and a loop is: for i, x := range list { … }"},
	{regexp.MustCompile(`expected|used as value`), regexp.MustCompile(`\bif\b.*\S<-`), "In Go, <- is one symbol. For “less than minus a”, put a space: z < -a."},
	{regexp.MustCompile(`undefined: (math\.Sign|sign)\b`), nil, "Go has no sign function. Use an if, or math.Copysign(1, x)."},
	{regexp.MustCompile(`undefined: (math\.)?(abs|sqrt|exp|log|pow|sin|cos|ceil|floor)\b`), nil, "Such functions are in package math, with a capital letter: math.Abs, math.Sqrt, math.Exp."},
	{regexp.MustCompile(`mismatched types (float64 and int|int and float64)`), nil, "Go does not mix whole numbers with others. Write float64(n)."},
	{regexp.MustCompile(`(mismatched types|operator . not defined).*\[\]float64`), nil, "A slice has no arithmetic. Loop over its coordinates, or use floats.AddScaled."},
}

// withTip adds the first tip that fits to a mistake in one of the cells.
func withTip(mistake *cells.Error, all []Cell) *cells.Error {
	var line string
	for _, c := range all {
		if lines := strings.Split(c.Source, "\n"); c.Number == mistake.Cell && mistake.Line >= 1 && mistake.Line <= len(lines) {
			line, _, _ = strings.Cut(lines[mistake.Line-1], "//")
		}
	}
	first, _, _ := strings.Cut(mistake.Problem, "\n")
	for _, t := range tips {
		if t.words.MatchString(first) && (t.line == nil || t.line.MatchString(line)) {
			return &cells.Error{Place: mistake.Place, Problem: mistake.Problem + "\n" + t.tip}
		}
	}
	return mistake
}
