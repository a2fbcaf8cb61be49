package scene

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/draw/contour"
	"github.com/gdkit-go/gdkit/internal/numeric/formula"
)

// A Scene is all that the page shows for a link. types.d.ts describes it to JavaScript.
type Scene struct {
	State     State
	Problems  []string
	Mistake   *Mistake
	Variables []string
	Backdrop  []Series // the level curves, or with one variable the graph, as x, y, x, y, …
	Minimizer []float64
	Measure   string   // what the results' errors are
	Notes     []string // on the constants and the minimiser
	Refuted   []string // the keys of the constants that are false
	Results   []Result
	Functions []Function
	Methods   []Method
	StepCount Setting
}

// A Mistake is what is wrong with a typed formula.
type Mistake struct {
	Position int // in characters from 1; 0 for the whole formula
	Problem  string
}

// A Result is one entrant's run.
type Result struct {
	Sentence     string
	Path, Errors Series // x, y, x, y, …; and the scene's Measure
	BoundName    string
	Bound        Series // from step 1
	Averages     Series // the error of the average from step 1, where that is what is bounded
	Remark       string // why there is no bound, or why it is so far off
}

// A Series travels as the bytes of its numbers, which is quick and can say NaN.
type Series []byte

func (s *Series) add(values ...float64) {
	for _, x := range values {
		*s = binary.LittleEndian.AppendUint64(*s, math.Float64bits(x))
	}
}

// JSON returns the scene of a link. The backdrop, which does not change while
// the start is dragged, is computed only if it is asked for.
func JSON(fragment string, withBackdrop bool) ([]byte, error) {
	scene := Scene{Functions: functions, Methods: methods, StepCount: stepCount}
	var chosen Function
	scene.State, chosen, scene.Problems = readLink(fragment)
	f, dim := chosen.f, len(scene.State.Start)
	if mistake, ok := errors.AsType[*formula.Error](f.Validate(dim)); ok {
		scene.Mistake = &Mistake{mistake.Position, mistake.Problem}
	} else if len(f.Variables()) > 2 {
		scene.Mistake = &Mistake{0, "the playground draws one or two variables, and this has " + strings.Join(f.Variables(), ", ")}
	} else {
		if chosen.Key == "" {
			scene.Variables, chosen = f.Variables(), scene.testClaims(chosen)
		} else {
			scene.Variables, scene.Notes = []string{"x", "y"}[:dim], []string{chosen.describeConstants()}
		}
		scene.Minimizer = chosen.f.Minimizer()
		if scene.race(chosen); withBackdrop {
			scene.Backdrop = backdrop(f, dim, scene.State.View)
		}
	}
	return json.Marshal(scene)
}

func backdrop(f gdkit.Objective, dim int, v View) []Series {
	place := func(s, t float64) []float64 { return []float64{v.X + (2*s-1)*v.Radius, v.Y + (2*t-1)*v.Radius}[:dim] }
	if dim == 1 {
		var graph Series
		for i := range 601 {
			w := place(float64(i)/600, 0)
			graph.add(w[0], f.Value(w))
		}
		return []Series{graph}
	}
	curves := []Series{}
	for _, level := range contour.Levels(func(s, t float64) float64 { return f.Value(place(s, t)) }, 101, 14) {
		for _, points := range level {
			var curve Series
			for _, p := range points {
				curve.add(place(p.X, p.Y)...)
			}
			curves = append(curves, curve)
		}
	}
	return curves
}

func (s *Scene) race(chosen Function) {
	f := chosen.f
	s.Results = make([]Result, len(s.State.Entrants))
	histories, best := make([][]gdkit.Step, len(s.Results)), s.State.Start
	for i, entrant := range s.State.Entrants {
		method, _ := methodOf(entrant.Method)
		run, err := minimizeBriefly(f, s.State.Start, method.make(entrant.Settings), s.State.Steps)
		if err != nil {
			s.Results[i].Sentence = "cannot run: " + strings.TrimPrefix(err.Error(), "gdkit: ")
			continue
		}
		if s.Results[i].Sentence, histories[i] = run.Reason(), run.History(); f.Value(run.Best()) < f.Value(best) {
			best = run.Best()
		}
		if entrant.Method == "descent" && s.Minimizer != nil {
			s.Results[i].addBound(run, chosen)
		}
	}
	errorOf := s.measure(f, best)
	for i, history := range histories {
		for _, step := range history {
			point := append(step.W, step.Value)
			s.Results[i].Path.add(point[0], point[1])
			s.Results[i].Errors.add(errorOf(step))
		}
	}
}

// measure chooses what to plot as the error. The runs' own lowest value would not do for
// the minimum, since on a log axis every run would seem to plunge as it neared that.
func (s *Scene) measure(f *objective.Function, best []float64) func(gdkit.Step) float64 {
	bottom := s.Minimizer
	if s.Measure = "f(w) − min f"; bottom == nil {
		s.Measure = "f(w) − lowest minimum found"
		// A solver counts a saddle as converged, so it starts a little to one side.
		aside := []float64{0.6, 0.8}[:len(best)]
		bottom, _ = findMinimizer(f, floats.AddScaledTo(aside, best, s.State.View.Radius/1000, aside))
	}
	if bottom == nil {
		s.Measure = "‖∇f(w)‖, as no minimum was found"
		return func(step gdkit.Step) float64 { return step.GradNorm }
	}
	least := f.Value(bottom)
	return func(step gdkit.Step) float64 { return step.Value - least }
}
