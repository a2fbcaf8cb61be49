package main

import (
	"bufio"
	_ "embed"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/testenv/problems"
)

//go:embed optimize.py
var optimizeScript string

var optimizer = sync.OnceValues(func() (io.Writer, *bufio.Reader) {
	requests, responses := startPython(optimizeScript)
	return requests, bufio.NewReader(responses)
})

// callbacks describe a problem to optimize.py, which calls them by name.
type callbacks map[string]func(x vec) vec

// runSciPy has SciPy solve a problem, and returns its last point and whether it reports success.
//
// Go sends a line with the names of the callbacks. Python then sends lines of a name and a point,
// and Go answers each with a line of numbers, until the name is "success" or "failure".
func runSciPy(problem callbacks) (x vec, success bool) {
	toPython, fromPython := optimizer()
	must(fmt.Fprintln(toPython, strings.Join(slices.Collect(maps.Keys(problem)), " ")))
	for {
		words := strings.Fields(must(fromPython.ReadString('\n')))
		name := words[0]
		x = nil
		for _, word := range words[1:] {
			x = append(x, must(strconv.ParseFloat(word, 64)))
		}
		if name == "success" || name == "failure" {
			return x, name == "success"
		}
		// Both languages print enough digits for the other to read the same float64.
		answer := fmt.Sprint(problem[name](x))
		must(fmt.Fprintln(toPython, strings.Trim(answer, "[]")))
	}
}

func constant(v vec) func(vec) vec { return func(vec) vec { return v } }

// constrain describes a set of n variables by SciPy's bounds and constraints.
func (c callbacks) constrain(set gdkit.Set, n int) {
	origin := make(vec, n)
	if shifted, ok := set.(problems.ShiftedSet); ok { // only a simplex is ever given in this form
		set, origin = shifted.Set, shifted.Origin
	}
	switch set := set.(type) {
	case gdkit.Box:
		lower, upper := make(vec, n), make(vec, n)
		for i := range n {
			lower[i], upper[i] = set.Bounds(i)
		}
		c["lower"] = constant(lower)
		c["upper"] = constant(upper)
	case gdkit.Ball:
		inward := func(x vec) vec { return floats.SubTo(make(vec, n), set.Center, x) }
		c["ineq"] = func(x vec) vec {
			d := inward(x)
			return vec{(set.Radius*set.Radius - floats.Dot(d, d)) / 2}
		}
		c["ineq_gradient"] = inward
	case gdkit.Simplex:
		c["lower"] = constant(origin)
		c["upper"] = constant(slices.Repeat(vec{math.Inf(1)}, n))
		c["eq"] = func(x vec) vec {
			d := floats.SubTo(make(vec, n), x, origin)
			return vec{floats.Sum(d) - set.Sum}
		}
		c["eq_gradient"] = constant(slices.Repeat(vec{1}, n))
	}
}

// addValue describes a problem for minimize.
func (c callbacks) addValue(f gdkit.Objective, derivatives bool) {
	c["value"] = func(x vec) vec { return vec{f.Value(x)} }
	if derivatives {
		c["gradient"] = func(x vec) vec {
			gradient := make(vec, len(x))
			f.Grad(gradient, x)
			return gradient
		}
	}
}

// addResiduals describes a problem for least_squares.
func (c callbacks) addResiduals(f gdkit.SumOfSquares, derivatives bool) {
	c["residuals"] = func(x vec) vec {
		residuals := make(vec, f.NumResiduals())
		f.Residuals(residuals, x)
		return residuals
	}
	if derivatives {
		c["jacobian"] = func(x vec) vec {
			jacobian := mat.NewDense(f.NumResiduals(), len(x), nil)
			f.Jacobian(jacobian, x)
			return jacobian.RawMatrix().Data
		}
	}
}
