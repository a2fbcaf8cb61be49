package glm

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// sweep is [Solver.Sweep].
func (s *descent) sweep(w []float64) {
	s.gapAt(w)
	s.moveToBestIntercept(w)
	m := s.newPrimalModel(w, kernel.Indices(s.Cols), 1)
	if m.exact {
		m.Sweep()
		m.apply()
		return
	}
	coordinates, columns := m.Coordinates, m.columns
	for k := range coordinates {
		m.Coordinates, m.columns = coordinates[k:k+1], columns[k:k+1]
		m.minimiseOneCoordinate()
	}
}

// minimiseOneCoordinate is the proximal Newton method, for a model that has only one.
func (m *primalModel) minimiseOneCoordinate() {
	const maxRounds, gain = 50, 1e8
	goal := 0.0
	for round := range maxRounds {
		m.refresh()
		ofIntercept := math.Abs(m.Residual.Extra) // it may move even if the coefficient does not
		moved := ofIntercept + m.Sweep()
		if round == 0 {
			goal = moved / gain
		}
		m.apply()
		noise := m.rounding() + m.Rounding(1) + m.interceptRounding()
		if m.blocked || moved <= max(goal, noise) {
			return
		}
	}
}
