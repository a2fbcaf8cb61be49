package stepper

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"
)

var (
	rosenbrock = optimize.Problem{
		Func: functions.ExtendedRosenbrock{}.Func,
		Grad: functions.ExtendedRosenbrock{}.Grad,
	}

	start = []float64{-1.2, 1}
)

func TestItEndsWhereGonumsOwnDriverDoes(t *testing.T) {
	for _, method := range []optimize.Method{
		&optimize.LBFGS{Store: 3},
		&optimize.BFGS{Linesearcher: &optimize.MoreThuente{}},
		&optimize.CmaEsChol{Src: rand.NewPCG(1, 2)},
	} {
		steps := Start(CloneSettings(method), rosenbrock, start)
		var last []float64
		for w, err := steps.Next(); err == nil; w, err = steps.Next() {
			last = slices.Clone(w)
		}
		steps.Close()
		settings := &optimize.Settings{Converger: optimize.NeverTerminate{}}
		want, _ := optimize.Minimize(rosenbrock, start, settings, method)
		if !slices.Equal(last, want.X) {
			t.Errorf("%T ends at %v, want %v", method, last, want.X)
		}
	}
}

func TestAPanicOfTheMethodIsPassedOn(t *testing.T) {
	steps := Start(&optimize.LBFGS{Store: -1}, rosenbrock, start)
	defer func() {
		cause := fmt.Sprint(recover())
		if !strings.Contains(cause, "negative") && !strings.Contains(cause, "out of range") {
			t.Error(cause)
		}
		steps.Close()
	}()
	for range 3 {
		_, _ = steps.Next()
	}
}
