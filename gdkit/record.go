package gdkit

import (
	"math/bits"
	"slices"

	"github.com/gdkit-go/gdkit/internal/known"
)

const (
	recordedSteps  = 4096
	recordedFloats = 2 << 20 // 16 MB
)

// record keeps the steps whose number has at most a given count of significant
// bits: all the early ones and ever fewer later, which suits a linear axis and a
// logarithmic one. When it is full, one bit is dropped. Vectors have their own
// count, so that a huge problem still has a convergence curve.
type record struct {
	steps                  []Step
	stepBits, vectorBits   int
	withVectors, vectorCap int
	next                   int
	spare                  []float64 // room for the vectors of the next steps
}

// newRecord keeps fewer steps of a stochastic run on much data, where recording
// would otherwise cost as much as the first pass.
func newRecord(dim, stepsPerPass int) record {
	significant := 11
	if stepsPerPass > recordedSteps {
		significant = 7
	}
	return record{stepBits: significant, vectorBits: significant, vectorCap: recordedFloats / (3 * dim)}
}

func spacing(t, significant int) int { return 1 << max(0, bits.Len(uint(t))-significant) }

func keeps(t, significant int) bool { return t%spacing(t, significant) == 0 }

func (r *record) wants(t int) bool { return t >= r.next }

// add stores a step. Without grad, its value is left for [record.evaluate].
func (r *record) add(step Step, w, grad []float64, mean *average) {
	if keeps(step.T, r.vectorBits) {
		room := r.room(2*len(w) + len(grad))
		step.W = append(room, w...)
		step.Average = mean.overwrite(append(room[len(w):len(w)], w...))
		if grad != nil {
			step.Grad = append(room[2*len(w):2*len(w)], grad...)
		}
		r.withVectors++
	}
	if step.W != nil || grad != nil {
		if len(r.steps) == cap(r.steps) {
			// Growing as append does would copy the steps many more times.
			r.steps = slices.Grow(r.steps, min(3*len(r.steps), recordedSteps+1-len(r.steps)))
		}
		r.steps = append(r.steps, step)
	}
	if len(r.steps) > recordedSteps {
		r.stepBits--
		r.vectorBits = min(r.vectorBits, r.stepBits)
		r.thin()
	}
	for r.withVectors > max(1, r.vectorCap) {
		r.vectorBits--
		r.thin()
	}
	gap := spacing(step.T, r.stepBits)
	r.next = (step.T/gap + 1) * gap
}

// room returns an empty slice that can hold n numbers. Small steps share an allocation,
// of such a size that the record keeps to its limit even if each step that is kept holds on to one.
func (r *record) room(n int) (room []float64) {
	if len(r.spare) < n {
		r.spare = make([]float64, max(n, recordedFloats/recordedSteps))
	}
	room = r.spare[:0:n]
	r.spare = r.spare[n:]
	return room
}

func (r *record) thin() {
	r.withVectors = 0
	r.steps = slices.DeleteFunc(r.steps, func(s Step) bool {
		return !keeps(s.T, r.stepBits) || s.pending() && !keeps(s.T, r.vectorBits)
	})
	for i := range r.steps {
		if s := &r.steps[i]; keeps(s.T, r.vectorBits) {
			r.withVectors++
		} else {
			s.W, s.Grad, s.Average = nil, nil, nil
		}
	}
}

// close makes last the final entry, dropping any that a divergence left beyond it.
func (r *record) close(last Step) {
	r.steps = append(slices.DeleteFunc(r.steps, func(s Step) bool { return s.T >= last.T }), last)
}

// evaluate fills in the steps that a stochastic method passed without looking at f.
func (r *record) evaluate(f *known.Properties) {
	for i := range r.steps {
		if s := &r.steps[i]; s.pending() {
			s.evaluate(f)
		}
	}
}
