package datasets

import (
	"fmt"
	"math"
	"slices"
)

// Split divides the rows at random into a training set and a test set that has
// the given share of them. The same seed gives the same sets.
//
// The training set owes nothing to the test rows. Missing values are filled in again, in both
// sets, from the training rows alone. Standardised data are likewise standardised again.
func (d *Data) Split(testShare float64, seed uint64) (train, test *Data, err error) {
	if err := d.validate(); err != nil {
		return nil, nil, err
	}
	n := len(d.Y)
	testSize := math.Round(testShare * float64(n))
	if !(testSize >= 1 && testSize < float64(n)) {
		return nil, nil, fmt.Errorf(
			"datasets: a test share of %v of %d rows leaves one of the two sets empty", testShare, n)
	}
	order := newRand(seed).Perm(n)
	testRows, trainRows := order[:int(testSize)], order[int(testSize):]
	slices.Sort(testRows)
	slices.Sort(trainRows)

	all := d.inOriginalUnits()
	all.relearnFills(trainRows)
	train, test = all.subset(trainRows), all.subset(testRows)
	train.noteFills()
	test.noteFills()
	if d.ownUnits() != nil {
		u := all.measureUnits(trainRows)
		train.scale(u)
		test.scale(u)
	}
	return train, test, nil
}
