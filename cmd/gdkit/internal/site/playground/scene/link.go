package scene

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/formula"
)

const (
	linkVersion = "1"
	maxLink     = 20_000
	maxChoices  = 6
	maxSteps    = 2000 // up to this many, a Run records every step
)

// State is the situation that a link describes.
type State struct {
	Function string // a key, or empty for a typed formula
	Formula  string
	Start    []float64
	View     View
	Steps    int
	Choices  []Choice
	// Constants are what the reader claims of a typed formula, by their keys in the link.
	Constants map[string]float64
}

// A View is the square that is drawn. With one variable, Y is not used.
type View struct{ X, Y, Radius float64 }

// A Choice is a method that the reader has chosen, with its settings.
type Choice struct {
	Method   string
	Settings []float64
}

// linkReader takes what it can from a link, and lists what it cannot.
type linkReader struct {
	url.Values
	problems []string
}

func (r *linkReader) addProblem(format string, args ...any) {
	if len(r.problems) < 5 {
		r.problems = append(r.problems, fmt.Sprintf(format, args...))
	}
}

// readLink reads a URL's fragment. What is missing or wrong takes its default.
func readLink(fragment string) (State, Function, []string) {
	var r linkReader
	r.parse(fragment)
	chosen := r.function()
	state := State{
		Function:  chosen.Key,
		Formula:   r.Get("formula"),
		Start:     r.numbers("start", r.Get("start"), chosen.start),
		View:      r.view(chosen.view),
		Steps:     r.steps(),
		Choices:   r.choices(),
		Constants: r.constants(),
	}
	return state, chosen, r.problems
}

func (r *linkReader) parse(fragment string) {
	if len(fragment) > maxLink {
		r.addProblem("The link is too long to be one of ours.")
		return
	}
	query := cmp.Or(strings.TrimPrefix(fragment, "#"), firstScene)
	values, err := url.ParseQuery(query)
	r.Values = values // it has the parts that are not damaged
	if err != nil {
		r.addProblem("Part of the link is damaged.")
	}
	if version := r.Get("v"); r.Has("v") && version != linkVersion {
		r.addProblem("The link is of version %.20q, and this page reads version %s.",
			version, linkVersion)
	}
}

func (r *linkReader) view(byDefault View) View {
	n := r.numbers("view", r.Get("view"), []float64{byDefault.X, byDefault.Y, byDefault.Radius})
	view := View{X: n[0], Y: n[1], Radius: n[2]}
	if view.Radius < 1e-9*max(1e-9, math.Abs(view.X), math.Abs(view.Y)) {
		r.addProblem("The view is too small.")
		return byDefault
	}
	return view
}

func (r *linkReader) steps() int {
	steps := r.numbers("steps", r.Get("steps"), []float64{stepCount.Default})[0]
	if steps < 1 || steps > maxSteps {
		r.addProblem("The steps must be from 1 to %d.", maxSteps)
	}
	return int(min(max(steps, 1), maxSteps))
}

func (r *linkReader) constants() map[string]float64 {
	given := map[string]float64{}
	for _, c := range claims {
		value := r.numbers("constants", r.Get(c.key), []float64{math.NaN()})[0]
		switch {
		case math.IsNaN(value): // the link does not give it
		case r.Has("formula"):
			given[c.key] = value
		default:
			r.addProblem("A listed function has its own constants, so the link's %s is not used.",
				c.key)
		}
	}
	return given
}

func (r *linkReader) function() Function {
	if r.Has("formula") {
		f := objective.Formula(r.Get("formula"))
		dim := min(max(len(f.Variables()), 1), 2)
		parsed, _ := formula.Parse(r.Get("formula")) // f reports any mistake
		return Function{start: []float64{-2, 1.5}[:dim], view: View{Radius: 3}, f: f, formula: parsed}
	}
	i := slices.IndexFunc(functions, func(f Function) bool { return f.Key == r.Get("f") })
	if i < 0 && r.Has("f") {
		r.addProblem("There is no function %.40q.", r.Get("f"))
	}
	return functions[max(i, 0)]
}

// numbers reads a list with commas. An entry that is missing or wrong takes its default.
func (r *linkReader) numbers(what, list string, defaults []float64) []float64 {
	values := slices.Clone(defaults)
	for i, written := range strings.SplitN(list, ",", len(values)+1) {
		if i == len(values) || written == "" {
			continue
		}
		x, err := strconv.ParseFloat(strings.TrimSpace(written), 64)
		if err == nil && math.Abs(x) <= 1e100 {
			values[i] = x
		} else {
			r.addProblem("In the %s, %.40q is not a number below 1e100.", what, written)
		}
	}
	return values
}

func (r *linkReader) choices() (choices []Choice) {
	for _, written := range r.Values["m"] {
		key, list, _ := strings.Cut(written, ",")
		method, known := methodOf(key)
		if !known {
			r.addProblem("There is no method %.40q.", key)
			continue
		}
		if len(choices) == maxChoices {
			r.addProblem("At most %d methods can race.", maxChoices)
			break
		}
		defaults := []float64{}
		for _, setting := range method.Settings {
			defaults = append(defaults, setting.Default)
		}
		settings := r.numbers("settings", list, defaults)
		choices = append(choices, Choice{Method: key, Settings: settings})
	}
	if choices == nil {
		return []Choice{{"descent", []float64{0.1}}, {"heavy-ball", []float64{0.1, 0.5}}}
	}
	return choices
}

func methodOf(key string) (Method, bool) {
	i := slices.IndexFunc(methods, func(m Method) bool { return m.Key == key })
	return methods[max(i, 0)], i >= 0
}
