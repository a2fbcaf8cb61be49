package converge

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
)

// dataLackMinimum looks for a proof, in the data, that there is no minimiser.
func (c Candidate) dataLackMinimum() (Finding, bool) {
	model := c.F.Model
	if model == nil || c.F.Set != nil {
		return NotExamined, false
	}
	if model.OneClass() {
		return OneClass, true
	}
	separates := model.Separates(c.W)
	for _, earlier := range c.Earlier {
		direction := floats.SubTo(make([]float64, len(c.W)), c.W, earlier)
		separates = separates || model.Separates(direction)
	}
	return Separable, separates
}

// mayLackMinimum is false for a loss on data that is known to have neither saddle nor plateau.
func (s *search) mayLackMinimum() bool { return s.F.Model == nil || s.F.Model.MayLackMinimum() }

// showsSeparable reports whether the evidence can only come from classes that are separable.
func (s *search) showsSeparable(e Evidence) bool {
	if s.F.Model == nil || s.F.Set != nil {
		return false
	}
	return e.Finding == KeepsFalling || e.Finding == Flat && s.F.Model.Saturated(s.from(e.Point))
}

// isSmoothModel reports whether f is a smooth loss on data, with any penalty and no set.
func (s *search) isSmoothModel() bool {
	return s.F.Model != nil && s.F.Model.SmoothLoss() != nil && s.F.Set == nil
}

// unitsOfData gives each coefficient a unit that changes the predictions by the same share.
func (s *search) unitsOfData() []float64 {
	columns := s.F.Model.ColumnSizes()
	prediction := 1.0
	for i, x := range s.W {
		prediction = max(prediction, math.Abs(x)*columns[i])
	}
	units := s.vector()
	for i, column := range columns {
		units[i] = nearness * prediction / cmp.Or(column, 1)
	}
	return units
}

func (s *search) tryGaussNewtonSteps() {
	for _, step := range s.F.GaussNewtonSteps(s.W, s.Grad) {
		s.try(step)
	}
}
