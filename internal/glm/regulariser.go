package glm

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// A Regulariser is the sum of a problem's penalties. The zero value is no penalty.
type Regulariser struct {
	terms     []Term // one for each coefficient, or one for all, or none
	nonsmooth []Term // the same for the penalties that have a kink
	err       error

	kinked, curved, bounded bool // some term is
	allCurved, allCoercive  bool
}

// NewRegulariser adds up penalties on so many coefficients.
func NewRegulariser(coefficients int, penalties ...Penalty) Regulariser {
	var sum, nonsmooth Regulariser
	for _, penalty := range penalties {
		terms, err := termsOf(penalty, coefficients)
		if err != nil {
			return Regulariser{err: err}
		}
		sum = sum.plus(terms)
		if !IsSmooth(penalty) {
			nonsmooth = nonsmooth.plus(terms)
		}
	}
	sum.nonsmooth = nonsmooth.terms
	return sum
}

// termsOf returns a penalty's terms, with no bounds. It refuses any that would make the gap false.
func termsOf(penalty Penalty, coefficients int) (terms []Term, err error) {
	if err := penalty.Validate(coefficients); err != nil {
		return nil, err
	}
	for _, t := range penalty.Terms() {
		if !(t.Kink >= 0 && t.Curvature >= 0 && kernel.Finite(t.Kink+t.Curvature)) {
			const format = "the penalty %s has a term with kink %v and curvature %v; " +
				"each must be finite and not negative"
			return nil, fmt.Errorf(format, penalty, t.Kink, t.Curvature)
		}
		terms = append(terms, unbounded(t.Kink, t.Curvature))
	}
	if len(terms) != 1 && len(terms) != coefficients {
		const format = "the penalty %s has %d terms for %d coefficients"
		return nil, fmt.Errorf(format, penalty, len(terms), coefficients)
	}
	return terms, nil
}

// IsSmooth reports whether a penalty has no kink.
func IsSmooth(penalty Penalty) bool {
	return !slices.ContainsFunc(penalty.Terms(), func(t Term) bool { return t.Kink != 0 })
}

func fromTerms(terms []Term, err error) Regulariser {
	r := Regulariser{terms: terms, err: err, allCurved: len(terms) > 0, allCoercive: len(terms) > 0}
	for _, t := range terms {
		r.kinked = r.kinked || t.Kink > 0
		r.curved = r.curved || t.Curvature > 0
		r.bounded = r.bounded || t.bounded()
		r.allCurved = r.allCurved && t.Curvature > 0
		r.allCoercive = r.allCoercive && t.coercive()
	}
	return r
}

func (r *Regulariser) plus(terms []Term) Regulariser {
	other := Regulariser{terms: terms}
	sums := make([]Term, max(len(r.terms), len(terms)))
	for j := range sums {
		sums[j] = r.term(j).plus(other.term(j))
	}
	sum := fromTerms(sums, r.err)
	sum.nonsmooth = r.nonsmooth
	return sum
}

func (r *Regulariser) scaled(c float64) Regulariser {
	scaled := fromTerms(scaleTerms(c, r.terms), r.err)
	scaled.nonsmooth = scaleTerms(c, r.nonsmooth)
	return scaled
}

func scaleTerms(c float64, terms []Term) []Term {
	terms = slices.Clone(terms)
	for j := range terms {
		terms[j].Kink *= c
		terms[j].Curvature *= c
	}
	return terms
}

// term returns that of coefficient j.
func (r *Regulariser) term(j int) Term {
	if len(r.terms) == 0 {
		return unbounded(0, 0)
	}
	return r.terms[min(j, len(r.terms)-1)]
}

// span returns the entries of a vector of coefficients that term k serves.
func (r *Regulariser) span(v []float64, k int) []float64 {
	if len(r.terms) <= 1 {
		return v
	}
	return v[k : k+1]
}

// Smooth reports whether the regulariser has no kink and no bound.
func (r *Regulariser) Smooth() bool { return !r.kinked && !r.bounded }

// Zero reports whether there is no penalty.
func (r *Regulariser) Zero() bool { return r.Smooth() && !r.curved }

func (r *Regulariser) value(beta []float64) (sum float64) {
	for k, t := range r.terms {
		b := r.span(beta, k)
		if t.Kink != 0 {
			sum += t.Kink * floats.Norm(b, 1)
		}
		if t.Curvature != 0 {
			sum += t.Curvature / 2 * kernel.Dot(b, b)
		}
	}
	return sum
}

// addGrad sets dst to a·x plus factor times a subgradient. At a zero coefficient a kink contributes 0.
// dst may be x or beta.
func (r *Regulariser) addGrad(dst, x []float64, a, factor float64, beta []float64) {
	for k := range max(1, len(r.terms)) {
		t := r.term(k)
		out, in, b := r.span(dst, k), r.span(x, k), r.span(beta, k)
		if t.Kink == 0 {
			kernel.Axpby(out, a, in, factor*t.Curvature, b)
			continue
		}
		for j := range b {
			out[j] = a*in[j] + factor*(t.Curvature*b[j]+t.Kink*kernel.Sign(b[j]))
		}
	}
}

// Prox replaces beta by the u that minimises step·h(u) + ½‖u − beta‖², where h is the sum of the
// penalties given to [NewRegulariser] that are not smooth.
func (r *Regulariser) Prox(beta []float64, step float64) {
	h := Regulariser{terms: r.nonsmooth}
	for k, t := range h.terms {
		b := h.span(beta, k)
		for j := range b {
			b[j] = kernel.SoftThreshold(b[j], step*t.Kink) / (1 + step*t.Curvature)
		}
	}
}

func (r *Regulariser) maxCurvature() (largest float64) {
	for _, t := range r.terms {
		largest = max(largest, t.Curvature)
	}
	return largest
}

// lipschitz bounds the length of every subgradient in so many coefficients.
func (r *Regulariser) lipschitz(coefficients int) float64 {
	if r.curved {
		return math.Inf(1)
	}
	norm := 0.0
	for _, t := range r.terms {
		norm = math.Hypot(norm, t.Kink)
	}
	served := coefficients / cmp.Or(len(r.terms), 1) // by each term
	return norm * math.Sqrt(float64(served))
}

func (r *Regulariser) sameCurvatures(other *Regulariser) bool {
	if !r.curved && !other.curved {
		return true
	}
	same := func(a, b Term) bool { return a.Curvature == b.Curvature }
	return slices.EqualFunc(r.terms, other.terms, same)
}
