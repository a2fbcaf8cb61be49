package api

import (
	"fmt"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/gdkit/theory"
	"github.com/gdkit-go/gdkit/widgets"
)

// survives calls a function with the first of the values that fits each parameter, or else an
// ordinary one, and prints its results. A figure is drawn only then.
func survives(t *testing.T, name string, function reflect.Value, values ...any) {
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("%s panics: %v", name, cause)
		}
	}()
	values = append(values,
		1, 1.0, []float64{1}, mat.NewDense(1, 1, nil), mat.NewSymDense(1, nil),
		theory.Cube(1, -1, 1), gdkit.Descent{},
		func(s gdkit.Step) float64 { return s.Value })
	var args []reflect.Value
	for parameter := range function.Type().Ins() {
		arg := reflect.Zero(parameter)
		for i := len(values) - 1; i >= 0; i-- {
			if v := reflect.ValueOf(values[i]); v.Type().AssignableTo(parameter) {
				arg = v
			} else if parameter.Kind() == reflect.Slice && v.Type().AssignableTo(parameter.Elem()) {
				arg = reflect.Append(reflect.Zero(parameter), v, v)
			}
		}
		args = append(args, arg)
	}
	call := function.Call
	if function.Type().IsVariadic() {
		call = function.CallSlice
	}
	for _, result := range call(args) {
		if printed := fmt.Sprint(result); strings.Contains(printed, "PANIC") {
			t.Errorf("what %s gives cannot be printed: %s", name, printed)
		}
	}
}

func TestNoMethodOfAZeroValuePanics(t *testing.T) {
	for _, zero := range []any{
		&gdkit.Run{},
		&objective.Model{}, &objective.Function{}, &objective.Validation{}, &objective.Estimates{},
		objective.LeastSquares(nil, nil).WithIntercept(),
		&show.Figure{}, &show.Table{}, &show.Group{},
		&theory.Check{}, &theory.Rate{}, &theory.Region{}, &theory.Set{},
		&datasets.Predictor{}, &datasets.Scores{}, &datasets.SparseData{},
		&datasets.Data{}, &datasets.Table{},
		&widgets.Input[float64]{}, &widgets.Live{},
	} {
		for method, bound := range reflect.ValueOf(zero).Methods() {
			survives(t, fmt.Sprintf("%T.%s", zero, method.Name), bound)
		}
	}
}

func TestNothingPanicsOnAZeroRunOrObjective(t *testing.T) {
	for _, f := range []gdkit.Objective{
		&objective.Model{},
		&objective.Function{},
		(&objective.Model{}).WithIntercept().WithL1(1),
	} {
		for _, function := range []any{
			gdkit.Minimize, gdkit.Problem,

			objective.From, objective.Max, objective.Scale, objective.StandardErrors, objective.Sum,

			show.Coefficients, show.Contours, show.Convergence, show.ConvergenceTo, show.Coordinates,
			show.CrossValidation, show.Fan, show.Graph, show.LassoPath, show.Path, show.Results,
			show.Series, show.Steps, show.Subdifferential, show.Tangents, show.Traces,

			theory.Convexity, theory.DescentLemma, theory.EpsilonOptimal, theory.FirstOrder,
			theory.Gradient, theory.Jensen, theory.Lemma17Run, theory.Lemma21, theory.LinearRate,
			theory.StrongConvexity, theory.Lipschitz, theory.LipschitzRate, theory.Note19,
			theory.Note23, theory.Note25, theory.ObservedRate, theory.Optimal,
			theory.QuadraticConvergence, theory.SGDRate, theory.SmoothRate, theory.Smoothness,
			theory.SteepestDirection, theory.Subdifferential, theory.Subgradient, theory.Theorem32,
			theory.Theorem33, theory.Unbiased,
		} {
			v := reflect.ValueOf(function)
			name := fmt.Sprintf("%s on %T", runtime.FuncForPC(v.Pointer()).Name(), f)
			survives(t, name, v, f, &gdkit.Run{}, objective.PathPoint{Run: &gdkit.Run{}})
		}
		_, err := gdkit.Minimize(objective.Scale(2, f), []float64{1}, gdkit.Descent{})
		if err == nil || !strings.Contains(err.Error(), "is empty") {
			t.Errorf("%T: %v", f, err)
		}
	}
}

func TestAZeroRunClaimsNothing(t *testing.T) {
	var run gdkit.Run
	for step := range run.All() {
		t.Errorf("it has the step %v", step)
	}
	if run.Converged() || !math.IsInf(run.Gap(), 1) || !strings.Contains(run.Reason(), "empty") {
		t.Errorf("%v, with the gap %v", &run, run.Gap())
	}
	if check := theory.SmoothRate(&run); check.Verdict != theory.Unmet {
		t.Error(check)
	}
}
