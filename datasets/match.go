package datasets

import (
	"fmt"
	"slices"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
)

// A matcher finds the columns of the training data among those of new data.
type matcher struct {
	newNames, trainingNames []string
	newIndex, trainingIndex tabular.Index
}

func newMatcher(newNames, trainingNames []string) matcher {
	return matcher{
		newNames:      newNames,
		trainingNames: trainingNames,
		newIndex:      tabular.NewIndex(newNames, "column"),
		trainingIndex: tabular.NewIndex(trainingNames, "column"),
	}
}

// find returns the position among the new columns of the k-th training column. Each of the two
// must be the other's best match, so that one column never stands in for two.
func (m matcher) find(k int) (int, error) {
	name := m.trainingNames[k]
	j, err := m.newIndex.Find(name)
	if err != nil {
		return 0, err
	}
	back, err := m.trainingIndex.Find(m.newNames[j])
	switch {
	case err != nil:
		return 0, fmt.Errorf("there is no column %q, and in training %w", name, err)
	case back != k && m.trainingNames[back] == name:
		return 0, fmt.Errorf("two columns of the training data are called %q", name)
	case back != k:
		return 0, fmt.Errorf("there is no column %q; %q is the training data's other column %q",
			name, m.newNames[j], m.trainingNames[back])
	}
	return j, nil
}

// columnFinder returns a function that finds a column of a recipe's training table in t. The
// features count from 0, and the target follows them.
func (t *Table) columnFinder(r recipe, target string) func(k int) (*tabular.Column, error) {
	trainingNames := slices.Concat(r.featureNames(), []string{target}, r.Lookalikes)
	m := newMatcher(t.Names(), trainingNames)
	return func(k int) (*tabular.Column, error) {
		j, err := m.find(k)
		if err == nil {
			return t.table.Columns[j], nil
		}
		if t.hasRowNames(trainingNames[k]) {
			return t.table.RowNames, nil
		}
		return nil, fmt.Errorf("datasets: %w", err)
	}
}

// lookalikes returns the names of the table's other columns that are spelled like a used one.
func (t *Table) lookalikes(used []string) (names []string) {
	index := tabular.NewIndex(used, "column")
	for _, name := range t.Names() {
		if similar := index.Similar(name); len(similar) > 0 && !slices.Contains(similar, name) {
			names = append(names, name)
		}
	}
	return names
}
