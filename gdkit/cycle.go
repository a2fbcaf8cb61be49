package gdkit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

const (
	longestCycle = 1024
	// One return may be chance, since a method remembers more than its point.
	returnsNeeded = 3
)

// cycleFinder is Brent's algorithm with a tolerance: it waits for the run to
// come back to an anchor, and moves the anchor after ever longer waits.
type cycleFinder struct {
	anchor    []float64
	age, wait int     // the steps since the anchor was set, and after which it is moved
	reach     float64 // the furthest that the run has been from it

	returned int // how many times in a row the run has come back
	period   int
	width    float64 // the reach of the last cycle
}

func (c *cycleFinder) observe(w []float64) {
	if c.anchor == nil {
		c.anchor = slices.Clone(w)
		c.wait = 2
		return
	}
	distance := 0.0
	for i, x := range w {
		if d := math.Abs(x - c.anchor[i]); d > distance {
			distance = d
		}
	}
	c.age++
	if distance > c.reach {
		c.reach = distance
	}
	switch {
	case distance <= 1e-13*c.reach:
		if c.age != c.period {
			c.returned = 0
		}
		c.period = c.age
		c.width = c.reach
		c.returned++
	case c.age >= c.wait:
		c.wait = min(2*c.wait, longestCycle)
		c.returned = 0
	default:
		return
	}
	copy(c.anchor, w)
	c.age, c.reach = 0, 0
}

func (c *cycleFinder) found() bool { return c.returned >= returnsNeeded }

// moves tells a real cycle from a point that changes only in its last digits.
func (c *cycleFinder) moves() bool {
	return c.width > max(1e-12*floats.Norm(c.anchor, math.Inf(1)), 1e-300)
}

func (c *cycleFinder) String() string {
	return "the run returns to the same point every " + text.Count(c.period, "step")
}
