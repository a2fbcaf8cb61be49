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
)

const (
	linkVersion = "1"
	maxLink     = 20_000
	maxEntrants = 6
	maxSteps    = 2000 // a Run records every one of so many
)

// State is the situation that a link describes.
type State struct {
	Function string // a key, or empty for a typed formula
	Formula  string
	Start    []float64
	View     View
	Steps    int
	Entrants []Entrant
	// Constants are what the reader claims of a typed formula, by their keys in the link.
	Constants map[string]float64
}

// A View is the square that is drawn. With one variable, Y is not used.
type View struct{ X, Y, Radius float64 }

// An Entrant is a method with its settings.
type Entrant struct {
	Method   string
	Settings []float64
}

// reader takes what it can from a link, and lists what it cannot.
type reader struct {
	url.Values
	problems []string
}

func (r *reader) complain(format string, args ...any) {
	if len(r.problems) < 5 {
		r.problems = append(r.problems, fmt.Sprintf(format, args...))
	}
}

// readLink reads a URL's fragment. What is missing or wrong takes its default.
func readLink(fragment string) (State, Function, []string) {
	var r reader
	var err error
	if len(fragment) > maxLink {
		r.complain("The link is too long to be one of ours.")
	} else if r.Values, err = url.ParseQuery(cmp.Or(strings.TrimPrefix(fragment, "#"), firstScene)); err != nil {
		r.complain("Part of the link is damaged.")
	}
	if r.Has("v") && r.Get("v") != linkVersion {
		r.complain("The link is of version %.20q, and this page reads version %s.", r.Get("v"), linkVersion)
	}
	chosen := r.function()
	s := State{Function: chosen.Key, Formula: r.Get("formula"), Start: r.numbers("start", r.Get("start"), chosen.start), View: chosen.view}
	if v := r.numbers("view", r.Get("view"), []float64{s.View.X, s.View.Y, s.View.Radius}); v[2] >= 1e-9*max(1e-9, math.Abs(v[0]), math.Abs(v[1])) {
		s.View = View{v[0], v[1], v[2]}
	} else {
		r.complain("The view is too small.")
	}
	if steps := r.numbers("steps", r.Get("steps"), []float64{stepCount.Default})[0]; steps >= 1 && steps <= maxSteps {
		s.Steps = int(steps)
	} else {
		s.Steps = int(min(max(steps, 1), maxSteps))
		r.complain("The steps must be from 1 to %d.", maxSteps)
	}
	s.Entrants, s.Constants = r.entrants(), r.constants()
	return s, chosen, r.problems
}

func (r *reader) constants() map[string]float64 {
	given := map[string]float64{}
	for _, c := range claims {
		value := r.numbers("constants", r.Get(c.key), []float64{math.NaN()})[0]
		switch {
		case math.IsNaN(value):
		case r.Has("formula"):
			given[c.key] = value
		default:
			r.complain("A listed function has its own constants, so the link's %s is not used.", c.key)
		}
	}
	return given
}

func (r *reader) function() Function {
	if r.Has("formula") {
		f := objective.Formula(r.Get("formula"))
		return Function{start: []float64{-2, 1.5}[:min(max(len(f.Variables()), 1), 2)], view: View{0, 0, 3}, f: f}
	}
	i := slices.IndexFunc(functions, func(f Function) bool { return f.Key == r.Get("f") })
	if i < 0 && r.Has("f") {
		r.complain("There is no function %.40q.", r.Get("f"))
	}
	return functions[max(i, 0)]
}

// numbers reads a list over the given defaults.
func (r *reader) numbers(what, list string, defaults []float64) []float64 {
	values := slices.Clone(defaults)
	for i, written := range strings.SplitN(list, ",", len(values)+1) {
		if i == len(values) || written == "" {
			continue
		}
		if x, err := strconv.ParseFloat(strings.TrimSpace(written), 64); err == nil && math.Abs(x) <= 1e100 {
			values[i] = x
		} else {
			r.complain("In the %s, %.40q is not a number below 1e100.", what, written)
		}
	}
	return values
}

func (r *reader) entrants() (entrants []Entrant) {
	for _, written := range r.Values["m"] {
		key, list, _ := strings.Cut(written, ",")
		method, known := methodOf(key)
		if !known {
			r.complain("There is no method %.40q.", key)
			continue
		}
		if len(entrants) == maxEntrants {
			r.complain("At most %d methods can race.", maxEntrants)
			break
		}
		defaults := []float64{}
		for _, setting := range method.Settings {
			defaults = append(defaults, setting.Default)
		}
		entrants = append(entrants, Entrant{key, r.numbers("settings", list, defaults)})
	}
	if entrants == nil {
		return []Entrant{{"descent", []float64{0.1}}, {"heavy-ball", []float64{0.1, 0.5}}}
	}
	return entrants
}

func methodOf(key string) (Method, bool) {
	i := slices.IndexFunc(methods, func(m Method) bool { return m.Key == key })
	return methods[max(i, 0)], i >= 0
}
