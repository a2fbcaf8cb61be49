package glm

import (
	"math"

	"github.com/gdkit-go/gdkit/internal/numeric/quadratic"
)

const (
	nearlyActive = 0.9 // a column is worth taking in once its slope is this share of its kink
	fewJoining   = 0.3 // as a share of those in use

	// A step takes in this many new columns, or one in this many, or as many as are in use.
	newColumns, newShare = 250, 40
)

// candidates are the columns from which a working set is chosen: all but those that a kink
// clearly holds at 0.
type candidates struct {
	*Problem
	listed             []int
	beta, correlations []float64 // of every column
}

func (p *Problem) newCandidates(beta, correlations []float64) *candidates {
	return &candidates{p, p.notHeldAtZero(beta, correlations, nearlyActive), beta, correlations}
}

// feasibleSlope returns the size of the loss's slope in coefficient j, or 0 if a bound holds the
// coefficient against it.
func (c *candidates) feasibleSlope(term Term, j int) float64 {
	if c.Penalty.bounded && c.beta[j] == term.boundAgainst(c.correlations[j]) {
		return 0
	}
	return math.Abs(c.Weight * c.correlations[j])
}

func (c *candidates) countNearlyActive() (count int) {
	for _, j := range c.listed {
		term := c.Penalty.term(j)
		if c.feasibleSlope(term, j) > nearlyActive*term.Kink {
			count++
		}
	}
	return count
}

// primalSet returns the working set of a step on a smooth loss. It also reports whether the set is
// worth solving to the end. That is so if few columns want to join, as it is then probably final.
// It is also so if it has all that want to, and is so small that a further step would cost more.
func (c *candidates) primalSet(kinkFactor float64) (chosen []int, toTheEnd bool) {
	if !c.Penalty.kinked {
		return c.listed, true
	}
	slacks, used, joining := c.slacks(kinkFactor)
	chosen = c.choose(slacks, c.room(used))
	complete := used+joining <= len(chosen)
	small := len(chosen) <= c.Cols/newShare && c.isEasy(len(chosen))
	return chosen, complete && small || float64(joining) <= fewJoining*float64(used)
}

// room returns how many columns a step on a smooth loss may add to those in use.
func (c *candidates) room(used int) int { return max(newColumns, c.Cols/newShare, used) }

// isEasy reports whether so many columns are far fewer than the rows, so that sweeps are quick.
func (c *candidates) isEasy(columns int) bool { return 4*columns <= c.Rows }

// slacks returns by what share each candidate's slope falls short of its kink times the factor.
// It counts the columns that are in use, and those that want to join them.
func (c *candidates) slacks(kinkFactor float64) (slacks []float64, used, joining int) {
	slacks = make([]float64, len(c.listed))
	for k, j := range c.listed {
		term := c.Penalty.term(j)
		if c.beta[j] != 0 || term.Kink == 0 {
			slacks[k] = quadratic.InUse
			used++
			continue
		}
		slacks[k] = 1 - c.feasibleSlope(term, j)/(kinkFactor*term.Kink)
		if slacks[k] < 0 {
			joining++
		}
	}
	return slacks, used, joining
}

// choose returns the columns that are in use, and up to room more.
func (c *candidates) choose(slacks []float64, room int) []int {
	chosen := quadratic.WorkingSet(slacks, 1-nearlyActive, room)
	for i, k := range chosen {
		chosen[i] = c.listed[k]
	}
	return chosen
}
