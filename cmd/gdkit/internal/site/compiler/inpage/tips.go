package inpage

import (
	"regexp"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// tips say what a reader who knows Python or mathematics may have meant.
var tips = []struct {
	message *regexp.Regexp // matches the compiler's message
	line    *regexp.Regexp // if not nil, it must match the line of code too
	tip     string
}{
	{
		message: regexp.MustCompile(`cannot indirect|operator \^`),
		line:    regexp.MustCompile(`\*\*|\^`),
		tip:     "Go has no operator for a power. Write x*x, or math.Pow(x, p).",
	},
	{
		message: regexp.MustCompile(`expected`),
		line:    regexp.MustCompile(`^\s*while\b`),
		tip:     "Go has no while. Write: for condition { … }",
	},
	{
		message: regexp.MustCompile(`expected`),
		line:    regexp.MustCompile(`\b(elif|and|or|not|in)\b`),
		tip:     "Go writes else if, &&, || and !, and a loop is: for i, x := range list { … }",
	},
	{
		message: regexp.MustCompile(`expected|used as value`),
		line:    regexp.MustCompile(`\bif\b.*\S<-`),
		tip:     "In Go, <- is one symbol. For “less than minus a”, put a space: z < -a.",
	},
	{
		message: regexp.MustCompile(`undefined: (math\.Sign|sign)\b`),
		tip:     "Go has no sign function. Use an if, or math.Copysign(1, x).",
	},
	{
		message: regexp.MustCompile(`undefined: (math\.)?(abs|sqrt|exp|log|pow|sin|cos|ceil|floor)\b`),
		tip: "Such functions are in package math, with a capital letter: " +
			"math.Abs, math.Sqrt, math.Exp.",
	},
	{
		message: regexp.MustCompile(`mismatched types (float64 and int|int and float64)`),
		tip:     "Go does not mix whole numbers with others. Write float64(n).",
	},
	{
		message: regexp.MustCompile(`(mismatched types|operator . not defined).*\[\]float64`),
		tip:     "A slice has no arithmetic. Loop over its coordinates, or use floats.AddScaled.",
	},
}

// withTip adds the first tip that fits to an error in one of the cells.
func withTip(err *cells.Error, all []Cell) *cells.Error {
	code := codeAt(err.Place, all)
	message, _, _ := strings.Cut(err.Problem, "\n")
	for _, t := range tips {
		if t.message.MatchString(message) && (t.line == nil || t.line.MatchString(code)) {
			return &cells.Error{Place: err.Place, Problem: err.Problem + "\n" + t.tip}
		}
	}
	return err
}

// codeAt returns the line at a place without its comment, or "" if there is no such line.
func codeAt(place cells.Place, all []Cell) (code string) {
	for _, c := range all {
		lines := strings.Split(c.Source, "\n")
		if c.Number == place.Cell && place.Line >= 1 && place.Line <= len(lines) {
			code, _, _ = strings.Cut(lines[place.Line-1], "//")
		}
	}
	return code
}
