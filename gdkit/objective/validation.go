package objective

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

// A Validation is the error on held-out rows at each penalty. show.CrossValidation draws it.
type Validation struct {
	Lambdas      []float64 // from the largest down
	Mean, StdErr []float64 // of the folds' errors, each weighted by its held-out rows
	Best         float64   // the penalty with the least mean
	OneStdErr    float64   // the largest whose mean is within one standard error of that

	Measure string // what the error is, such as "mean squared error"
	// Fold is the last fold that held out each row, from 0. It is -1 for a row that none did,
	// and 0 for a row of weight 0.
	Fold         []int
	Standardized bool // each fold was, on its own training rows
	Unconverged  int  // the number of fits that did not converge
}

// String gives the two penalties, and any warnings.
func (v *Validation) String() string {
	best := v.best()
	if best < 0 {
		return "this Validation is empty; Model.CrossValidate makes one"
	}
	const format = "the best λ is %s, with a %s of %s ± %s; the largest within one standard error is %s"
	words := fmt.Sprintf(format, text.Short(v.Best), v.Measure,
		text.Short(v.Mean[best]), text.Digits(v.StdErr[best], 2), text.Short(v.OneStdErr))
	return strings.Join(append([]string{words}, v.Warnings()...), "; ")
}

// Warnings says if the best penalty is the smallest or the largest that was tried, and if any fit
// did not converge.
func (v *Validation) Warnings() (warnings []string) {
	best, last := v.best(), len(v.Lambdas)-1
	if last > 0 && (best == 0 || best == last) {
		end, outlook := "largest", "so a larger one may be better still"
		if best == last {
			end, outlook = "smallest", "so a smaller one may be better still"
		}
		if v.hasLevelledOff() {
			outlook = "where the error has levelled off"
		}
		warnings = append(warnings, "the best λ is the "+end+" that was tried, "+outlook)
	}
	if v.Unconverged > 0 {
		warnings = append(warnings, text.Count(v.Unconverged, "fit")+" did not converge")
	}
	return warnings
}

// best returns the index of the best penalty, or -1 if the Validation is empty or malformed.
func (v *Validation) best() int {
	if len(v.Mean) != len(v.Lambdas) || len(v.StdErr) != len(v.Lambdas) {
		return -1
	}
	return slices.Index(v.Lambdas, v.Best)
}

// hasLevelledOff reports whether every penalty within a factor of 10 of the best has about the same
// error as the best. It is false if the penalties span less than that.
func (v *Validation) hasLevelledOff() bool {
	const tolerance = 1e-3 // of the error
	least := v.Mean[v.best()]
	for l, lambda := range v.Lambdas {
		isNear := lambda <= 10*v.Best && 10*lambda >= v.Best
		if isNear && v.Mean[l] > (1+tolerance)*least {
			return false
		}
	}
	return v.Lambdas[0] >= 10*v.Lambdas[len(v.Lambdas)-1]
}

// A trial is the error of each fold at one penalty.
type trial struct {
	lambda float64
	errors []float64
}

// summarize sets the means and chooses the penalties. The trials are from the largest penalty down.
// Each fold counts by the weight of its held-out rows, as in glmnet.
func (v *Validation) summarize(trials []trial, foldWeights []float64) {
	v.Lambdas, v.Mean, v.StdErr = nil, nil, nil
	for _, t := range trials {
		mean, variance := stat.PopMeanVariance(t.errors, foldWeights)
		v.Lambdas = append(v.Lambdas, t.lambda)
		v.Mean = append(v.Mean, mean)
		v.StdErr = append(v.StdErr, math.Sqrt(max(0, variance)/float64(len(t.errors)-1)))
	}
	best := floats.MinIdx(v.Mean)
	v.Best = v.Lambdas[best]
	v.OneStdErr = v.Best
	limit := v.Mean[best] + v.StdErr[best]
	simplest := slices.IndexFunc(v.Mean[:best], func(mean float64) bool { return mean <= limit })
	if simplest >= 0 {
		v.OneStdErr = v.Lambdas[simplest]
	}
}
