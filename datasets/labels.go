package datasets

import (
	"fmt"
	"math"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// labels are the words for −1 and +1.
type labels struct {
	Negative string `json:"negative,omitempty"` // empty if it is any of several
	Positive string `json:"positive"`
}

// newLabels finds the positive one among the distinct values of a target.
func newLabels(target string, values []string, positive string) (*labels, error) {
	j, err := tabular.Find(values, positive, "value")
	// Find ignores dots and dashes, as suits a name, but 1 is not −1 or .1.
	_, isNumber := literal.ParseNumber(positive)
	if err == nil && isNumber && canonical(values[j]) != canonical(positive) {
		err = fmt.Errorf("there is no value %q; there are %s", positive, text.Quoted(values, 20))
	}
	if err != nil {
		return nil, fmt.Errorf("datasets: in the target %q, %w", target, err)
	}
	l := &labels{Positive: values[j]}
	if len(values) == 2 {
		l.Negative = values[1-j]
	}
	return l, nil
}

// encode returns −1 and +1, and NaN for a missing value. find returns the index of a word among
// some others, or -1.
func (l labels) encode(words []string, find func([]string, string) int) ([]float64, error) {
	y := make([]float64, len(words))
	both := []string{l.Negative, l.Positive}
	for i, word := range words {
		switch index := find(both, word); {
		case word == "":
			y[i] = math.NaN()
		case index < 0 && l.Negative != "":
			return nil, fmt.Errorf(
				"datasets: row %d has the label %.80q, but in training there were only %s",
				i+1, word, text.Quoted(both, 2))
		case index == 1:
			y[i] = 1
		default:
			y[i] = -1
		}
	}
	return y, nil
}

func (l labels) word(positive bool) string {
	if positive {
		return l.Positive
	}
	if l.Negative == "" {
		return "not " + l.Positive
	}
	return l.Negative
}
