package scene

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"strings"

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
	Backdrop  []Series // as x, y, x, y, …; see backdrop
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
	dim := len(s.State.Start)
	if chosen.formula != nil {
		s.Variables = chosen.f.Variables()
		chosen = s.testClaims(chosen)
	} else {
		s.Variables = []string{"x", "y"}[:dim]
		s.Notes = []string{chosen.describeConstants()}
		s.Minimizer = chosen.f.Minimizer()
	}
	runs, best := s.runMethods(chosen)
	if s.Minimizer != nil && s.isClearlyLower(chosen, best, s.Minimizer) {
		s.note("No bound: w* is not the minimiser after all, since f is lower at %s.",
			s.describePoint(best))
		s.Minimizer = nil
	}
	errorOf := s.chooseMeasure(chosen, best)
	for i, run := range runs {
		if run == nil {
			continue
		}
		s.Results[i].addSteps(run, errorOf)
		if s.State.Choices[i].Method == "descent" && s.Minimizer != nil {
			s.Results[i].addBound(run, chosen, s.Minimizer)
		}
	}
	if withBackdrop {
		s.Backdrop = backdrop(chosen.f, dim, s.State.View)
	}
}

// runMethods runs each chosen method from the start, and says how it ended. It returns the runs,
// with nil for one that cannot begin, and the lowest point of them all.
func (s *Scene) runMethods(chosen Function) (runs []*gdkit.Run, best []float64) {
	s.Results = make([]Result, len(s.State.Choices))
	runs = make([]*gdkit.Run, len(s.Results))
	best = s.State.Start
	for i, choice := range s.State.Choices {
		listed, _ := methodOf(choice.Method)
		run, err := chosen.minimize(s.State.Start, listed.build(choice.Settings), s.State.Steps)
		if err != nil {
			s.Results[i].Sentence = "cannot run: " + strings.TrimPrefix(err.Error(), "gdkit: ")
			continue
		}
		runs[i] = run
		s.Results[i].Sentence = s.describeEnd(run, chosen)
		if chosen.f.Value(run.Best()) < chosen.f.Value(best) {
			best = run.Best()
		}
	}
	return runs, best
}

// addSteps records the point and the error at each step of a run.
func (r *Result) addSteps(run *gdkit.Run, errorOf func(gdkit.Step) float64) {
	for _, step := range run.History() {
		point := append(step.W, step.Value) // with one variable, the height is the value
		r.Path.add(point[0], point[1])
		r.Errors.add(errorOf(step))
	}
}
