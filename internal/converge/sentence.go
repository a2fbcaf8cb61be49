package converge

import (
	"fmt"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// After begins a sentence with the number of steps. format has a %s for each number.
func After(steps int, format string, numbers ...float64) string {
	when := "after " + text.Count(steps, "step") + " "
	if steps == 0 {
		when = "at the start "
	}
	if len(numbers) == 0 {
		return when + format
	}
	words := make([]any, len(numbers))
	for i, x := range numbers {
		words[i] = text.Short(x)
	}
	return when + fmt.Sprintf(format, words...)
}

// converged ends a run at a minimum, and says on what evidence. The gradient is quoted
// only if it is small, which at a kink it need not be.
func (t *test) converged(x *Iterate, e Evidence, smallGradient bool) *Outcome {
	sentence := e.sentence(x.Value)
	switch {
	case e.Finding == SmallGap:
		sentence = "the duality gap is " + text.Short(t.gap(x))
	case smallGradient && e.Finding >= KnownMinimum:
		name, length := t.gradientNorm(x)
		sentence = name + " is " + text.Short(length) + ", and " + sentence
	}
	return &Outcome{true, e.Finding, After(x.Steps, sentence)}
}

// sentence puts in words the evidence on a point that has this value.
func (e Evidence) sentence(value float64) string {
	switch e.Finding {
	case KnownMinimum:
		return "the value is the known minimum"
	case ZeroSubgradient:
		return "the slope is 0 and f is convex, so the point is a minimiser"
	case PerfectFit:
		return "the residuals are 0 but for rounding"
	case LevelsOff:
		return "f levels off along a line from the point, and may keep falling by less than its rounding"
	case Flat:
		return "f is flat in every direction as far as its digits show, as on a plateau"
	case Singular:
		return "f keeps falling ever more steeply along this path, as beside a pole"
	case Saddle:
		return "the point is a maximum or a saddle, not a minimum: f falls " + e.fall(value)
	case Undecided:
		return "no lower point is found, yet the slope does not vanish, as at the edge of the domain"
	case LargeGap:
		return "the duality gap is still " + text.Short(e.Gap)
	case Lower:
		if e.IsMinimizer {
			return "the minimum is " + e.lowerPoint()
		}
		return "f can still fall, " + e.fall(value)
	case Plateau:
		return "the point is on a plateau, beyond which f falls " + e.fall(value)
	case KeepsFalling:
		return "f keeps falling along a line from the point, and is not seen to rise again"
	case Separable:
		return "the classes are separable, so the loss has no minimum"
	case OneClass:
		return "every row has the same label, so the loss has no minimum"
	}
	if e.Valley {
		return "a search finds no lower point; f is level along a line, so the minimiser is not unique"
	}
	return "a search finds no lower point"
}

// fall says where f falls to, or by how much if the two values would be printed alike.
func (e Evidence) fall(from float64) string {
	switch {
	case !(e.Value < from): // only the slope shows it
		return "by less than its rounding"
	case text.Short(e.Value) == text.Short(from):
		return "by " + text.Short(from-e.Value)
	}
	return "to " + e.lowerPoint()
}

func (e Evidence) lowerPoint() string {
	if len(e.Point) > 4 {
		return text.Short(e.Value)
	}
	return text.Short(e.Value) + " at " + text.Vector(e.Point)
}
