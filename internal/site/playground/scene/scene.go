package scene

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/theory"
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
	Results   []Result
	Functions []Function
	Methods   []Method
}

// A Mistake is what is wrong with a typed formula.
type Mistake struct {
	Position int // in characters from 1; 0 for the whole formula
	Problem  string
}

// A Result is one entrant's run.
type Result struct {
	Sentence     string
	Path, Errors Series // x, y, x, y, …; and f(w) less the minimum, or the lowest value that any run found
	BoundName    string
	Bound        Series // from step 1
	Averages     Series // the error of the average from step 1, where that is what is bounded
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
	scene := Scene{Functions: functions, Methods: methods}
	var f *objective.Function
	scene.State, f, scene.Problems = readLink(fragment)
	dim := len(scene.State.Start)
	if mistake, ok := errors.AsType[*formula.Error](f.Validate(dim)); ok {
		scene.Mistake = &Mistake{mistake.Position, mistake.Problem}
	} else if len(f.Variables()) > 2 {
		scene.Mistake = &Mistake{0, "the playground draws one or two variables, and this has " + strings.Join(f.Variables(), ", ")}
	} else {
		if scene.Variables, scene.Minimizer = f.Variables(), f.Minimizer(); scene.Variables == nil {
			scene.Variables = [][]string{{"w"}, {"w₁", "w₂"}}[dim-1]
		}
		if scene.race(f); withBackdrop {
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

func (s *Scene) race(f *objective.Function) {
	s.Results = make([]Result, len(s.State.Entrants))
	histories, least := make([][]gdkit.Step, len(s.Results)), math.Inf(1)
	for i, entrant := range s.State.Entrants {
		method, _ := methodOf(entrant.Method)
		run, err := minimizeBriefly(f, s.State.Start, method.make(entrant.Settings), s.State.Steps)
		if err != nil {
			s.Results[i].Sentence = "cannot run: " + strings.TrimPrefix(err.Error(), "gdkit: ")
			continue
		}
		s.Results[i].Sentence, histories[i], least = run.Reason(), run.History(), min(least, f.Value(run.Best()))
		if entrant.Method == "descent" && s.Minimizer != nil {
			s.Results[i].addBound(run, f)
		}
	}
	if s.Minimizer != nil {
		least = f.Value(s.Minimizer)
	}
	for i, history := range histories {
		for _, step := range history {
			point := append(step.W, step.Value)
			s.Results[i].Path.add(point[0], point[1])
			s.Results[i].Errors.add(step.Value - least)
		}
	}
}

func (r *Result) addBound(run *gdkit.Run, f *objective.Function) {
	size, _ := run.ConstantStep()
	var check theory.Check
	switch l := f.Smoothness(); {
	case math.Abs(size*l-1) < 1e-9:
		check = theory.SmoothRate(run)
	case size*l < 2:
		check = theory.Theorem33(run)
	case !math.IsInf(f.Lipschitz(), 1):
		check = theory.Note23(run, f.Minimizer(), f.Lipschitz())
		for _, sides := range check.Trace {
			r.Averages.add(sides.Left)
		}
	}
	if check.Verdict == theory.Unmet {
		r.Averages = nil
		return
	}
	r.BoundName = check.Name + ": " + check.LeftName + " ≤ " + check.RightName
	for _, sides := range check.Trace {
		r.Bound.add(sides.Right)
	}
}

// watched cancels a run that takes too long. A timer would not do, since in
// WebAssembly none fires while the solver is busy.
type watched struct {
	*objective.Function
	calls    int
	deadline time.Time
	cancel   context.CancelCauseFunc
}

var errTooSlow = errors.New("the playground's time for one run was up")

func (w *watched) Value(at []float64) float64 {
	if w.calls++; w.calls%256 == 0 && time.Now().After(w.deadline) {
		w.cancel(errTooSlow)
	}
	return w.Function.Value(at)
}

func minimizeBriefly(f *objective.Function, start []float64, m gdkit.Method, steps int) (*gdkit.Run, error) {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	timed := &watched{Function: f, deadline: time.Now().Add(400 * time.Millisecond), cancel: cancel}
	return gdkit.Minimize(timed, start, m, gdkit.UntilConverged(), gdkit.MaxSteps(steps), gdkit.Context(ctx))
}
