package quadratic

import (
	"math"

	"gonum.org/v1/gonum/floats"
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
		near = selectRank(candidates, room)
		ties = floats.Count(func(slack float64) bool { return slack == near }, candidates[:room])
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

// selectRank returns what x[k] would be if x were sorted, and moves the k least numbers before it.
// It is Hoare's quickselect, which takes linear time where sorting would cost as much as a pass
// over sparse data.
func selectRank(x []float64, k int) float64 {
	for low, high := 0, len(x)-1; low < high; {
		pivot := x[(low+high)/2]
		i, j := low, high
		for i <= j {
			for x[i] < pivot {
				i++
			}
			for x[j] > pivot {
				j--
			}
			if i <= j {
				x[i], x[j] = x[j], x[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
	return x[k]
}
