package quadratic

import (
	"math"
	"slices"
)

// InUse is the slack of a coordinate that must be in the working set.
var InUse = math.Inf(-1)

// WorkingSet chooses, in order, the coordinates that are worth solving for. A coordinate's slack
// is by how much its slope falls short of moving it, so one that would move has a negative slack.
// The set has all that are [InUse], and up to room more: those with the least slack below near.
func WorkingSet(slacks []float64, near float64, room int) (chosen []int) {
	var candidates []float64
	for _, slack := range slacks {
		if InUse < slack && slack < near {
			candidates = append(candidates, slack)
		}
	}
	ties := 0 // that are let in at the limit
	if len(candidates) > room {
		slices.Sort(candidates)
		near = candidates[room]
		ties = room - slices.Index(candidates, near)
	}
	for k, slack := range slacks {
		if slack < near || slack == near && ties > 0 {
			chosen = append(chosen, k)
			if slack == near {
				ties--
			}
		}
	}
	return chosen
}
