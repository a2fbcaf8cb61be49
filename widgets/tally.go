package widgets

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// A tally measures the different lines of a sample of frames, in bytes.
type tally struct {
	all    float64
	twice  float64   // the lines that are in exactly two frames
	unique []float64 // for each frame, the lines that are in no other
}

func tallyLines(pages []string) (t tally) {
	owners := map[string][]int{}
	for k, page := range pages {
		for line := range strings.Lines(page) {
			if !slices.Contains(owners[line], k) {
				owners[line] = append(owners[line], k)
			}
		}
	}
	t.unique = make([]float64, len(pages))
	for line, frames := range owners {
		bytes := float64(len(line))
		t.all += bytes
		switch len(frames) {
		case 1:
			t.unique[frames[0]] += bytes
		case 2:
			t.twice += bytes
		}
	}
	return t
}

// totalBytes estimates the bytes of the different lines in all of count frames. It is Chao's lower
// bound on a number of species, for a sample without replacement: the more lines are seen twice
// for each that is seen once, the fewer are unseen.
func (t tally) totalBytes(count int) float64 {
	once := floats.Sum(t.unique)
	if once == 0 {
		return t.all
	}
	// Chance may have hidden a few pairs, so two frames of a typical size are added to them.
	twice := t.twice + 2*floats.Dot(t.unique, t.unique)/once
	odds := float64(len(t.unique)) / float64(count-len(t.unique))
	return t.all + once*once/(2*twice+odds*once)
}
