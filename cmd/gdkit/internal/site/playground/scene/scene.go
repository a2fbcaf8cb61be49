package scene

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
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

// A Result is the run of one chosen method.
type Result struct {
	Sentence  string
	Path      Series // x, y, x, y, …
	Errors    Series // in the scene's Measure
	BoundName string
	Bound     Series // from step 1
	Averages  Series // the error of the average from step 1, where that is what is bounded
	Remark    string // why there is no bound, or why it is so far off
}

// A Series is sent as the bytes of its numbers, which is quick and, unlike JSON, allows NaN.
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
	scene.Mistake = findMistake(chosen.f, len(scene.State.Start))
	if scene.Mistake == nil {
		scene.compute(chosen, withBackdrop)
	}
	return json.Marshal(scene)
}

// findMistake returns why f cannot be drawn, or nil.
func findMistake(f *objective.Function, dim int) *Mistake {
	if err, ok := errors.AsType[*formula.Error](f.Validate(dim)); ok {
		return &Mistake{Position: err.Position, Problem: err.Problem}
	}
	if len(f.Variables()) > 2 {
		names := strings.Join(f.Variables(), ", ")
		return &Mistake{Problem: "the playground draws one or two variables, and this has " + names}
	}
	return nil
}

// compute fills in the scene of a function that can be drawn.
func (s *Scene) compute(chosen Function, withBackdrop bool) {
	f := chosen.f
	dim := len(s.State.Start)
	if isTyped := chosen.Key == ""; isTyped {
		s.Variables = f.Variables()
		chosen = s.testClaims(chosen)
	} else {
		s.Variables = []string{"x", "y"}[:dim]
		s.Notes = []string{chosen.describeConstants()}
	}
	s.Minimizer = chosen.f.Minimizer()
	s.runMethods(chosen)
	if withBackdrop {
		s.Backdrop = backdrop(f, dim, s.State.View)
	}
}

// runMethods runs each chosen method from the start, and fills in the results.
func (s *Scene) runMethods(chosen Function) {
	f := chosen.f
	s.Results = make([]Result, len(s.State.Choices))
	histories := make([][]gdkit.Step, len(s.Results))
	best := s.State.Start
	for i, choice := range s.State.Choices {
		listed, _ := methodOf(choice.Method)
		method := listed.build(choice.Settings)
		run, err := minimizeWithDeadline(f, s.State.Start, method, s.State.Steps)
		if err != nil {
			s.Results[i].Sentence = "cannot run: " + strings.TrimPrefix(err.Error(), "gdkit: ")
			continue
		}
		s.Results[i].Sentence = run.Reason()
		histories[i] = run.History()
		if f.Value(run.Best()) < f.Value(best) {
			best = run.Best()
		}
		if choice.Method == "descent" && s.Minimizer != nil {
			s.Results[i].addBound(run, chosen)
		}
	}
	errorOf := s.chooseMeasure(f, best)
	for i, history := range histories {
		for _, step := range history {
			point := append(step.W, step.Value) // with one variable, the height is the value
			s.Results[i].Path.add(point[0], point[1])
			s.Results[i].Errors.add(errorOf(step))
		}
	}
}

// chooseMeasure chooses what to plot as the error. The runs' own lowest value would not do for
// the minimum, since on a log axis every run would seem to converge fast as it neared that.
func (s *Scene) chooseMeasure(f *objective.Function, best []float64) func(gdkit.Step) float64 {
	s.Measure = "f(w) − min f"
	minimizer := s.Minimizer
	if minimizer == nil {
		s.Measure = "f(w) − lowest minimum found"
		// The best point may be a saddle, so the search starts a little to one side of it.
		direction := []float64{0.6, 0.8}[:len(best)]
		start := slices.Clone(best)
		floats.AddScaled(start, s.State.View.Radius/1000, direction)
		minimizer, _ = findMinimizer(f, start)
	}
	if minimizer == nil {
		s.Measure = "‖∇f(w)‖, as no minimum was found"
		return func(step gdkit.Step) float64 { return step.GradNorm }
	}
	minimum := f.Value(minimizer)
	return func(step gdkit.Step) float64 { return step.Value - minimum }
}
