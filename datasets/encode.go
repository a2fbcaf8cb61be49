package datasets

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// More categories than this are names or a misread, and would make X enormous.
const maxCategories = 200

// A feature is one column of X.
type feature struct {
	name  string
	value func(row int) float64
}

func categories(c *tabular.Column, rows []int) (sorted []string, counts map[string]int) {
	counts = map[string]int{}
	for _, i := range rows {
		counts[spell(c, i)]++
	}
	delete(counts, "")
	return slices.Sorted(maps.Keys(counts)), counts
}

func (d *Data) encodeTarget(c *tabular.Column, rows []int, positive string) error {
	d.Y = make([]float64, len(rows))
	if positive == "" && (c.Kind == tabular.Numbers || c.Kind == tabular.Dates) {
		for k, i := range rows {
			d.Y[k] = c.Values[i]
		}
		return nil
	}
	labels, _ := categories(c, rows)
	if yes, ok := literal.ParseYesNo(positive); ok && c.Kind == tabular.YesNo {
		positive = map[bool]string{true: "yes", false: "no"}[yes]
	}
	if positive == "" && len(labels) != 2 {
		return fmt.Errorf("datasets: the target %q has the values %s, not two; set Spec.Positive to the one that is to be +1", c.Name, text.Quoted(labels, 20))
	}
	j, err := tabular.Find(labels, cmp.Or(positive, labels[len(labels)-1]), "value")
	if err != nil {
		return fmt.Errorf("datasets: in the target %q, %w", c.Name, err)
	}
	for k, i := range rows {
		if d.Y[k] = -1; spell(c, i) == labels[j] {
			d.Y[k] = 1
		}
	}
	d.note("The label is +1 where %s is %q, and −1 elsewhere.", c.Name, labels[j])
	return nil
}

func (d *Data) encode(c *tabular.Column, rows []int, choice Missing) ([]feature, error) {
	if c.Kind == tabular.Text {
		return d.encodeCategories(c, rows)
	}
	if c.Kind == tabular.Dates {
		d.note("%s counts days since 1970.", c.Name)
	}
	if c.Missing == 0 || choice == Drop {
		return []feature{{c.Name, func(i int) float64 { return c.Values[i] }}}, nil
	}
	var known []float64
	for _, i := range rows {
		if !isMissing(c, i) {
			known = append(known, c.Values[i])
		}
	}
	if len(known) == 0 {
		return nil, fmt.Errorf("datasets: the column %q has no value in a row that has a target; name it in Spec.Without", c.Name)
	}
	filler, what := stat.Mean(known, nil), "mean"
	if slices.Sort(known); choice == FillMedian {
		filler, what = (known[(len(known)-1)/2]+known[len(known)/2])/2, "median"
	}
	if gaps := len(rows) - len(known); gaps > 0 {
		d.note("Filled in %s: %s, with the %s %s.", c.Name, text.Count(gaps, "value"), what, text.Number(filler))
	}
	return []feature{{c.Name, func(i int) float64 {
		if math.IsNaN(c.Values[i]) {
			return filler
		}
		return c.Values[i]
	}}}, nil
}

func (d *Data) encodeCategories(c *tabular.Column, rows []int) (features []feature, err error) {
	levels, counts := categories(c, rows)
	if len(levels) > maxCategories || len(levels) > 10 && 2*len(levels) > len(rows) {
		return nil, fmt.Errorf("datasets: the column %q has %s different words in %s, too many for categories; name it in Spec.Without",
			c.Name, text.Int(len(levels)), text.Count(len(rows), "row"))
	}
	if len(levels) < 2 {
		d.note("%s is left out, since it does not vary.", c.Name)
		return nil, nil
	}
	commonest := slices.MaxFunc(levels, func(a, b string) int { return counts[a] - counts[b] })
	gaps, spellings := len(rows), map[string]string{}
	for _, level := range levels {
		gaps -= counts[level]
		if other, seen := spellings[strings.ToLower(level)]; seen {
			d.note("In %s, %q and %q differ only in letter case, and count as two categories.", c.Name, other, level)
		}
		spellings[strings.ToLower(level)] = level
	}
	if gaps > 0 {
		d.note("Filled in %s: %s, with the commonest, %q.", c.Name, text.Count(gaps, "value"), commonest)
	}
	d.note("The categories of %s are measured against %q.", c.Name, levels[0])
	for _, level := range levels[1:] {
		features = append(features, feature{c.Name + " = " + level, func(i int) float64 {
			if cmp.Or(c.Words[i], commonest) == level {
				return 1
			}
			return 0
		}})
	}
	return features, nil
}
