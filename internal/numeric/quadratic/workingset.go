package quadratic

import (
	"cmp"
	"math"
	"slices"
)

// InUse is the slack of a coordinate that must be in the working set.
var InUse = math.Inf(-1)

// WorkingSet chooses, in order, the coordinates that are worth solving for. A coordinate's slack
// is by how much its slope falls short of moving it, so one that would move has a negative slack.
// The set has all that are [InUse], and up to room more: those with the least slack below near.
func WorkingSet(slacks []float64, near float64, room int) (chosen []int) {
	var candidates []int
	for k, slack := range slacks {
		if slack == InUse {
			chosen = append(chosen, k)
		} else if slack < near {
			candidates = append(candidates, k)
		}
	}
	if len(candidates) > room {
		slices.SortFunc(candidates, func(a, b int) int { return cmp.Compare(slacks[a], slacks[b]) })
		candidates = candidates[:room]
	}
	chosen = append(chosen, candidates...)
	slices.Sort(chosen)
	return chosen
}
