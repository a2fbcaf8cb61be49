package main

import (
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/testenv/problems"
)

type vec = []float64

// solvedWithin is the largest error of a run that has solved its problem.
const solvedWithin = 1e-4

// A trial is one problem with its start, as both gdkit and SciPy are given it.
type trial struct {
	name        string
	start       vec
	set         gdkit.Set
	derivatives bool
	residuals   bool // the objective is given as its residuals

	objective      func(*calls) gdkit.Objective
	errorAt        func(x vec) float64
	atOtherMinimum func(x vec) bool // nil if there is no other
}

// calls counts the evaluations of a problem's value or residuals, and of their derivatives.
type calls struct{ values, gradients int }

// plain returns f as an objective that counts its calls.
func (c *calls) plain(f gdkit.Objective, derivatives bool) gdkit.Objective {
	value := func(x vec) float64 {
		c.values++
		return f.Value(x)
	}
	if !derivatives {
		return gdkit.Func(value, nil)
	}
	return gdkit.Func(value, func(dst, x vec) {
		c.gradients++
		f.Grad(dst, x)
	})
}

// squares returns p as residuals that count their calls.
func (c *calls) squares(p problems.Squares, derivatives bool) gdkit.Objective {
	f := objective.Residuals(p.Count, func(dst, x vec) {
		c.values++
		p.Residuals(dst, x)
	})
	if !derivatives {
		return f
	}
	return f.WithJacobian(func(dst *mat.Dense, x vec) {
		c.gradients++
		p.Jacobian(dst, x)
	})
}

// A result is what one solver made of a trial.
type result struct {
	calls
	said         bool // the solver reported convergence, or success
	off          float64
	otherMinimum bool
}

func (r result) solved() bool     { return r.off <= solvedWithin }
func (r result) falseClaim() bool { return r.said && !r.solved() && !r.otherMinimum }
func (r result) missed() bool     { return r.solved() && !r.said }

// check is the one checker of both sides' answers.
func (t trial) check(x vec, said bool, used calls) result {
	r := result{calls: used, said: said, off: t.errorAt(x)}
	r.otherMinimum = !r.solved() && t.atOtherMinimum != nil && t.atOtherMinimum(x)
	return r
}

func (t trial) byGdkit(m gdkit.Method) result {
	var used calls
	f := t.objective(&used)
	if descent, ok := m.(gdkit.Descent); ok {
		descent.Within = t.set
		m = descent
	}
	run, err := gdkit.Minimize(f, t.start, m)
	if err != nil { // as for SciPy, a refusal counts as a run that stays at its start
		if *listFaults {
			log.Printf("%v refuses %s: %v", m, t.name, err)
		}
		return t.check(t.start, false, used)
	}
	return t.check(run.Last(), run.Converged(), used)
}

func (t trial) bySciPy() result {
	var used calls
	f := t.objective(&used)
	problem := callbacks{"start": constant(t.start)}
	problem.constrain(t.set, len(t.start))
	if t.residuals {
		problem.addResiduals(f.(gdkit.SumOfSquares), t.derivatives)
	} else {
		problem.addValue(f, t.derivatives)
	}
	x, success := runSciPy(problem)
	return t.check(x, success, used)
}
