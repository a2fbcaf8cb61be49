package objective

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// Folds says how to cross-validate. The rows are divided at random, unless one of Groups, Times
// and Given is set.
type Folds struct {
	Count int    // 5 if left out, or as many as there can be if that is fewer
	Seed  uint64 // the same seed gives the same folds

	// Groups has a number for each row, such as its patient's. Rows with the same number are held
	// out together. If Count is the number of groups, each group is a fold.
	Groups []int
	// Times has a time for each row. The times are cut into Count + 1 periods. Each period but
	// the first is a fold, which is predicted from the earlier periods alone.
	Times []float64
	// Given are the folds themselves.
	Given []Fold

	// Ridge varies the ridge penalty, and L1 the L1 penalty. With neither, the L1 penalty varies,
	// but for a hinge or an absolute loss the ridge does.
	Ridge, L1 bool
	// Lambdas are the penalties to try. If left out they begin as those of [Model.LassoPath], or
	// for a ridge as 100 that fall by a factor of 100,000 from one that leaves little of the fit.
	// More are then added while the best is at an end and the error still falls.
	Lambdas []float64

	// Preprocess makes the X of one fold, in place of the model's. It is to learn any fills and
	// scaling from the training rows alone, and return all the rows, so transformed. It is called
	// from several goroutines at once.
	Preprocess func(training []int) mat.Matrix
	// Progress is called after each fit, by one goroutine at a time. show.Tally gives one.
	// The total rises if penalties are added.
	Progress func(done, total int)
}

// A Fold is the rows that a model is fitted to, and those on which it is then measured.
// Rows count from 0.
type Fold struct{ Training, HeldOut []int }

// divide returns the folds of a problem. They leave out the rows of weight 0.
func (f Folds) divide(p *glm.Problem) ([]Fold, error) {
	_, y := p.Given()
	rows := make([]int, p.Rows)
	for i := range rows {
		rows[i] = p.GivenRow(i)
	}
	var labels []float64
	if p.Loss.Traits().Labelled {
		labels = y
	}
	if err := cmp.Or(f.checkLengths(len(y)), checkLabelCounts(labels, rows)); err != nil {
		return nil, err
	}

	var folds []Fold
	var err error
	switch {
	case f.Given != nil:
		folds, err = f.given(rows, len(y))
	case f.Times != nil:
		folds, err = f.byTime(rows)
	case f.Groups != nil:
		folds, err = f.byGroup(rows)
	default:
		folds, err = f.atRandom(rows, labels)
	}
	if err != nil {
		return nil, err
	}
	for k, fold := range folds {
		positive := countPositive(labels, fold.Training)
		if labels != nil && (positive == 0 || positive == len(fold.Training)) {
			return nil, fmt.Errorf("the training rows of fold %d (counting from 0) all have the "+
				"label %+g, but a classifier needs both; use other folds", k, labels[fold.Training[0]])
		}
	}
	return folds, nil
}

func (f Folds) checkLengths(rows int) error {
	hasGroups, hasTimes, hasGiven := f.Groups != nil, f.Times != nil, f.Given != nil
	switch {
	case hasGroups && hasTimes || hasGiven && (hasGroups || hasTimes):
		return errors.New("only one of Folds.Groups, Folds.Times and Folds.Given may be set")
	case hasGroups && len(f.Groups) != rows:
		return fmt.Errorf("there are %d of Folds.Groups for the %d rows of X", len(f.Groups), rows)
	case hasTimes && len(f.Times) != rows:
		return fmt.Errorf("there are %d of Folds.Times for the %d rows of X", len(f.Times), rows)
	case hasGiven && f.Count != 0 && f.Count != len(f.Given):
		return fmt.Errorf("there are %d of Folds.Given, but Folds.Count is %d", len(f.Given), f.Count)
	}
	return nil
}

func checkLabelCounts(labels []float64, rows []int) error {
	positive := countPositive(labels, rows)
	if labels != nil && min(positive, len(rows)-positive) < 2 {
		return fmt.Errorf("the labels are +1 in %s and -1 in %d; "+
			"every fold must train on both, so each needs two",
			text.Count(positive, "row"), len(rows)-positive)
	}
	return nil
}

// countPositive returns how many of the rows have the label +1. labels may be nil.
func countPositive(labels []float64, rows []int) (count int) {
	for _, i := range rows {
		if labels != nil && labels[i] > 0 {
			count++
		}
	}
	return count
}

// count returns the number of folds, of which there can be no more than limit.
func (f Folds) count(limit int, limitedBy string) (int, error) {
	count := cmp.Or(f.Count, max(2, min(5, limit)))
	if count < 2 || count > limit {
		return 0, fmt.Errorf("the number of folds is %d; it must be from 2 to %s, %d",
			count, limitedBy, limit)
	}
	return count, nil
}

func (f Folds) shuffled(n int) []int { return rand.New(rand.NewPCG(f.Seed, 0x6376)).Perm(n) }

// atRandom shuffles the rows, and hands those of one label after another to the folds in turn.
func (f Folds) atRandom(rows []int, labels []float64) ([]Fold, error) {
	count, err := f.count(len(rows), "the number of rows")
	if err != nil {
		return nil, err
	}
	order := f.shuffled(len(rows))
	if labels != nil {
		slices.SortStableFunc(order, func(a, b int) int {
			return cmp.Compare(labels[rows[a]], labels[rows[b]])
		})
	}
	foldOf := map[int]int{}
	for position, k := range order {
		foldOf[rows[k]] = position % count
	}
	return partition(rows, count, func(row int) int { return foldOf[row] }), nil
}

// byGroup hands each group to the fold that has the fewest rows so far, from the largest group
// down. Groups of one size come in a random order.
func (f Folds) byGroup(rows []int) ([]Fold, error) {
	sizes := map[int]int{}
	var groups []int
	for _, k := range f.shuffled(len(rows)) {
		group := f.Groups[rows[k]]
		if sizes[group] == 0 {
			groups = append(groups, group)
		}
		sizes[group]++
	}
	count, err := f.count(len(groups), "the number of groups")
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(groups, func(a, b int) int { return sizes[b] - sizes[a] })
	foldOf := map[int]int{}
	foldSizes := make([]float64, count)
	for _, group := range groups {
		smallest := floats.MinIdx(foldSizes)
		foldOf[group] = smallest
		foldSizes[smallest] += float64(sizes[group])
	}
	return partition(rows, count, func(row int) int { return foldOf[f.Groups[row]] }), nil
}

// partition returns folds that each hold out their own rows, and train on all the others.
func partition(rows []int, count int, foldOf func(row int) int) []Fold {
	folds := make([]Fold, count)
	for _, row := range rows {
		own := foldOf(row)
		for k := range folds {
			if k == own {
				folds[k].HeldOut = append(folds[k].HeldOut, row)
			} else {
				folds[k].Training = append(folds[k].Training, row)
			}
		}
	}
	return folds
}

// byTime gives each period as many different times, and the first period those that are left over.
func (f Folds) byTime(rows []int) ([]Fold, error) {
	var times []float64
	for _, row := range rows {
		if !kernel.Finite(f.Times[row]) {
			return nil, fmt.Errorf("the time of row %d (counting from 0) is %v", row, f.Times[row])
		}
		times = append(times, f.Times[row])
	}
	slices.Sort(times)
	times = slices.Compact(times)
	count, err := f.count(len(times)-1, "one less than the number of different times")
	if err != nil {
		return nil, err
	}
	periodLength := len(times) / (count + 1)
	folds := make([]Fold, count)
	for k := range folds {
		period := times[len(times)-(count-k)*periodLength:][:periodLength]
		for _, row := range rows {
			if time := f.Times[row]; time < period[0] {
				folds[k].Training = append(folds[k].Training, row)
			} else if time <= period[periodLength-1] {
				folds[k].HeldOut = append(folds[k].HeldOut, row)
			}
		}
	}
	return folds, nil
}

// given checks the user's folds against the number of rows, and keeps only the counted rows.
func (f Folds) given(counted []int, rows int) ([]Fold, error) {
	if len(f.Given) < 2 {
		return nil, fmt.Errorf("there must be at least 2 of Folds.Given, and not %d", len(f.Given))
	}
	onlyCounted := func(some []int) []int {
		return slices.DeleteFunc(slices.Sorted(slices.Values(some)), func(row int) bool {
			_, isCounted := slices.BinarySearch(counted, row)
			return !isCounted
		})
	}
	var folds []Fold
	for k, fold := range f.Given {
		seen := make([]bool, rows)
		for _, row := range slices.Concat(fold.Training, fold.HeldOut) {
			if row < 0 || row >= rows {
				return nil, fmt.Errorf("the fold Given[%d] has the row %d, but X has the rows 0 to %d",
					k, row, rows-1)
			}
			if seen[row] {
				return nil, fmt.Errorf("the fold Given[%d] has the row %d twice; "+
					"a row is either trained on or held out", k, row)
			}
			seen[row] = true
		}
		fold = Fold{Training: onlyCounted(fold.Training), HeldOut: onlyCounted(fold.HeldOut)}
		if len(fold.Training) == 0 || len(fold.HeldOut) == 0 {
			return nil, fmt.Errorf("the fold Given[%d] needs both a training row and a held-out row, "+
				"of a weight above 0", k)
		}
		folds = append(folds, fold)
	}
	return folds, nil
}
