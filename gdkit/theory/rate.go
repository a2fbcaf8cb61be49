package theory

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Pace is the kind of a [Rate].
type Pace int

// The kinds of rate.
const (
	Unclear     Pace = iota // too few steps, no known minimum, or no progress
	Sublinear               // the error falls like a power of the step's number
	Linear                  // each step multiplies the error by the same factor
	Superlinear             // that factor itself falls toward 0, or the run ends exactly
)

// A Rate describes how fast the error f(w) − f(w*) of a run was seen to fall.
type Rate struct {
	Pace   Pace
	Power  float64 // if Sublinear, the error is like 1/t^Power
	Factor float64 // if Linear, the error is like Factorᵗ
	reason string
}

// String describes the rate in a phrase.
func (r Rate) String() string {
	switch r.Pace {
	case Sublinear:
		return "sublinear: the error falls like 1/t^" + text.Digits(r.Power, 2)
	case Linear:
		// A factor close to 1 needs more digits, so that it does not print as 1.
		digits := 3 + int(max(0, -math.Log10(1-r.Factor)-1))
		return "linear: each step multiplies the error by " + text.Digits(r.Factor, digits)
	case Superlinear:
		return "superlinear: each step gains more digits than the one before"
	}
	return "unclear: " + r.reason
}

// ObservedRate fits a rate to the lowest error so far, over the later steps of a
// run and above rounding. The objective must know its minimiser.
func ObservedRate(run *gdkit.Run) Rate {
	d, reason := newRunDataAtMinimizer(run)
	if reason != "" {
		return Rate{reason: reason}
	}
	var steps, logs []float64
	lowest := math.Inf(1)
	arrived := false // whether the error has fallen to the rounding of f(w*)
	for _, step := range d.history {
		lowest = min(lowest, step.Value-d.fStar)
		if lowest <= 100*d.fStarError+1e-290 {
			arrived = true
			break
		}
		steps = append(steps, float64(step.T))
		logs = append(logs, math.Log(lowest))
	}
	n := len(steps)
	arrivedAtOnce := arrived && 0 < n && n < 4
	lastFourConsecutive := n >= 4 && steps[n-1]-steps[n-4] == 3
	if arrivedAtOnce || lastFourConsecutive && accelerates(logs[n-4:]) {
		return Rate{Pace: Superlinear}
	}
	// The fit leaves out the first quarter of the steps.
	first := 1
	for first < n && steps[first] < steps[n-1]/4 {
		first++
	}
	if n-first < 3 || logs[n-1] > logs[first]-0.01 {
		return Rate{reason: "the error does not fall over enough steps"}
	}
	return fitRate(steps[first:], logs[first:])
}

// fitRate fits the log errors by a line in log t or by a line in t, whichever is closer.
func fitRate(steps, logs []float64) Rate {
	logSteps := make([]float64, len(steps))
	for i, t := range steps {
		logSteps[i] = math.Log(t)
	}
	if stat.Correlation(logSteps, logs, nil) < stat.Correlation(steps, logs, nil) {
		_, slope := stat.LinearRegression(logSteps, logs, nil, false)
		return Rate{Pace: Sublinear, Power: -slope}
	}
	_, slope := stat.LinearRegression(steps, logs, nil, false)
	return Rate{Pace: Linear, Factor: math.Exp(slope)}
}

// accelerates reports whether three successive falls of the log error each clearly outdo the one
// before.
func accelerates(logs []float64) bool {
	a, b, c := logs[0]-logs[1], logs[1]-logs[2], logs[2]-logs[3]
	return a > 0 && b > 1.3*a && c > 1.3*b && c > 3
}
