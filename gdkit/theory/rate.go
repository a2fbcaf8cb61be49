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
		return "linear: each step multiplies the error by " + text.Digits(r.Factor, 3+int(max(0, -math.Log10(1-r.Factor)-1)))
	case Superlinear:
		return "superlinear: each step gains more digits than the one before"
	}
	return "unclear: " + r.reason
}

// ObservedRate fits a rate to the lowest error so far, over the later steps of a
// run and above rounding. The objective must know its minimiser.
func ObservedRate(run *gdkit.Run) Rate {
	d, complaint := examineSolved(run)
	if complaint != "" {
		return Rate{reason: complaint}
	}
	var steps, logs []float64
	lowest, arrived := math.Inf(1), false
	for _, step := range d.history {
		if lowest = min(lowest, step.Value-d.least); lowest <= 100*d.leastDoubt+1e-290 {
			arrived = true
			break
		}
		steps, logs = append(steps, float64(step.T)), append(logs, math.Log(lowest))
	}
	n := len(steps)
	if n < 4 && arrived && n > 0 || n >= 4 && accelerates(logs[n-4:]) && steps[n-1]-steps[n-4] == 3 {
		return Rate{Pace: Superlinear}
	}
	first := 1
	for first < n && steps[first] < steps[n-1]/4 {
		first++
	}
	if n-first < 3 || logs[n-1] > logs[first]-0.01 {
		return Rate{reason: "the error does not fall over enough steps"}
	}
	steps, logs = steps[first:], logs[first:]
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

// accelerates reports whether three successive falls of the log error each clearly outdo the one before.
func accelerates(logs []float64) bool {
	a, b, c := logs[0]-logs[1], logs[1]-logs[2], logs[2]-logs[3]
	return a > 0 && b > 1.3*a && c > 1.3*b && c > 3
}
