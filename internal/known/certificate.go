package known

// A Certificate bounds f(w) − min f from above, so that it proves a point to be nearly optimal.
type Certificate struct {
	// Gap returns the bound, given the value and the gradient at w.
	Gap func(w []float64, value float64, grad []float64) float64
	// Cheap says that Gap costs less than a gradient, so a run may watch it at every step.
	Cheap bool
	// ForPoint turns a relative error in the value into the relative gap at which the point has
	// about as many digits.
	ForPoint func(relative float64) float64

	// prove is nil if Gap is all there is. It is told the cheap gap, or the value if there is none.
	prove func(q Question, gap float64) Proof
}

// A Question asks whether the value at W is within a share of itself from the minimum.
type Question struct {
	W, Grad   []float64
	Value     float64
	Tolerance float64   // that share
	Start     []float64 // of the run, or nil; it gives a scale to data whose targets are all 0
}

// A Proof is the answer to a [Question].
type Proof struct {
	Gap     float64 // an upper bound on f(W) − min f
	Optimal bool    // the gap is within the tolerance, or rounding accounts for the rest

	// The data can show that there is no minimiser. Optimal is then false.
	Separable bool // a plane separates the classes, though some rows may lie on it
	OneClass  bool // the labels are all the same
}

// Prove answers the question. It may solve the problem to do so, but only as far as the answer
// needs, and it keeps that work for the next question.
func (c *Certificate) Prove(q Question) Proof {
	gap := q.Value
	if c.Cheap || c.prove == nil {
		gap = c.Gap(q.W, q.Value, q.Grad)
	}
	if c.prove == nil {
		return Proof{Gap: gap, Optimal: gap <= q.Tolerance*q.Value}
	}
	return c.prove(q, gap)
}

// Certificate returns the function's, or nil. checkContext is called during long work, and may
// panic to end it.
func (f *Properties) Certificate(checkContext func()) *Certificate {
	model := f.ModelInSet()
	if model == nil || !model.HasGap() {
		return nil
	}
	return &Certificate{
		Gap:      model.GapFunc(checkContext),
		Cheap:    model.GapIsCheap(),
		ForPoint: model.GapForPoint,
	}
}
