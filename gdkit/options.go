package gdkit

import (
	"context"
	"errors"
	"fmt"

	"github.com/gdkit-go/gdkit/internal/converge"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// An Option changes when a run stops or what it reports.
//
// [MaxSteps], [GradientBelow], [MoveBelow], [ValueBelow] and [GapBelow] are
// stopping options: giving any of them replaces the convergence
// test, and the first to be met ends the run. [UntilConverged] keeps the test.
type Option func(*settings) error

type settings struct {
	maxSteps int
	capped   bool // by MaxSteps
	criteria converge.Criteria
	burnIn   int
	ctx      context.Context
	progress func(Step)
}

func newSettings(opts []Option) (settings, error) {
	var set settings
	for i, opt := range opts {
		if opt == nil {
			return set, fmt.Errorf("option %d is nil", i+1)
		}
		if err := opt(&set); err != nil {
			return set, err
		}
	}
	if !set.capped && !set.criteria.Any() {
		set.criteria.Minimum = true
	}
	return set, nil
}

// MaxSteps stops after n steps. Alone, it takes exactly n unless the run
// diverges. Without it the cap is 100,000 steps, or 50 passes over a data set
// if that is more.
func MaxSteps(n int) Option {
	return func(set *settings) error {
		if n < 0 {
			return fmt.Errorf("MaxSteps(%d): the number of steps cannot be negative", n)
		}
		set.maxSteps = n
		set.capped = true
		return nil
	}
}

// UntilConverged keeps the convergence test beside other stopping
// options. With [MaxSteps] it only changes the cap.
func UntilConverged() Option {
	return func(set *settings) error {
		set.criteria.Minimum = true
		return nil
	}
}

// GradientBelow stops when ‖∇f(w)‖ ≤ eps. Within a set, or with a penalty that has a prox, it
// measures the part of the gradient that those do not cancel. A flat region can deceive it.
func GradientBelow(eps float64) Option {
	return func(set *settings) error { return setTolerance(&set.criteria.Gradient, "GradientBelow", eps) }
}

// MoveBelow stops when a step moves w by at most eps·‖w‖. A vanishing step size can deceive it,
// but a line search that fails does not.
func MoveBelow(eps float64) Option {
	return func(set *settings) error { return setTolerance(&set.criteria.Move, "MoveBelow", eps) }
}

// GapBelow stops when the duality gap is at most eps·f(w). [Run.Gap] says which problems have one.
func GapBelow(eps float64) Option {
	return func(set *settings) error { return setTolerance(&set.criteria.Gap, "GapBelow", eps) }
}

// ValueBelow stops when f(w) ≤ target.
func ValueBelow(target float64) Option {
	return func(set *settings) error {
		if !kernel.Finite(target) {
			return fmt.Errorf("ValueBelow(%v): the target must be finite", target)
		}
		set.criteria.Value = &target
		return nil
	}
}

func setTolerance(tolerance **float64, option string, eps float64) error {
	if !(eps >= 0 && kernel.Finite(eps)) {
		return fmt.Errorf("%s(%v): the tolerance must be finite and not negative", option, eps)
	}
	*tolerance = &eps
	return nil
}

// BurnIn leaves the first n points out of [Run.Average].
func BurnIn(n int) Option {
	return func(set *settings) error {
		if n < 0 {
			return fmt.Errorf("BurnIn(%d): the number of points cannot be negative", n)
		}
		set.burnIn = n
		return nil
	}
}

// Context ends the run as [Cancelled] once ctx is done. The steps so far are kept. A step under
// way is abandoned at its next value or gradient, and so is the convergence test.
func Context(ctx context.Context) Option {
	return func(set *settings) error {
		if ctx == nil {
			return errors.New("the context is nil")
		}
		set.ctx = ctx
		return nil
	}
}

// Progress calls report about four times a second, and then once more at the
// end. A run that is over sooner than that never calls it.
func Progress(report func(Step)) Option {
	return func(set *settings) error {
		if report == nil {
			return errors.New("the function given to Progress is nil")
		}
		set.progress = report
		return nil
	}
}
