package datasets

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// More categories than this are names or a misread, and would make X enormous.
const maxCategories = 200

func categories(c *tabular.Column, rows []int) (sorted []string, counts map[string]int) {
	counts = map[string]int{}
	for _, i := range rows {
		counts[spell(c, i)]++
	}
	delete(counts, "")
	return slices.Sorted(maps.Keys(counts)), counts
}

func (d *Data) encodeTarget(c *tabular.Column, rows []int, positive string) (err error) {
	d.Y = make([]float64, len(rows))
	if positive == "" && (c.Kind == tabular.Numbers || c.Kind == tabular.Dates) {
		for k, i := range rows {
			d.Y[k] = c.Values[i]
		}
		return nil
	}
	values, _ := categories(c, rows)
	positive = spellingOf(c)(positive)
	if positive == "" && len(values) != 2 {
		return fmt.Errorf("datasets: the target %q has the values %s, not two; set Spec.Positive to the one that is to be +1", c.Name, text.Quoted(values, 20))
	}
	if d.recipe.Labels, err = newLabels(c.Name, values, cmp.Or(positive, values[len(values)-1])); err != nil {
		return err
	}
	for k, i := range rows {
		if d.Y[k] = -1; spell(c, i) == d.recipe.Labels.Positive {
			d.Y[k] = 1
		}
	}
	d.note("The label is +1 where %s is %q, and −1 elsewhere.", c.Name, d.recipe.Labels.Positive)
	return nil
}

// learn adds a column to the recipe. It has a fill even if it has no gap, since a later table may.
func (d *Data) learn(c *tabular.Column, rows []int, choice Missing) (err error) {
	f, fills := feature{Name: c.Name, Kind: c.Kind.String()}, choice == FillMean || choice == FillMedian
	if c.Kind == tabular.Dates {
		d.note("%s counts days since 1970.", c.Name)
	}
	var fill float64
	if c.Kind == tabular.Text {
		if f.Categories, fill, err = d.learnCategories(c, rows); f.Categories == nil {
			return err
		}
	} else if fills {
		fill, err = d.learnFill(c, rows, choice)
	}
	if fills {
		f.Fill = &fill
	}
	d.recipe.Features = append(d.recipe.Features, f)
	return err
}

func (d *Data) learnFill(c *tabular.Column, rows []int, choice Missing) (float64, error) {
	known := make([]float64, 0, len(rows))
	for _, i := range rows {
		if !isMissing(c, i) {
			known = append(known, c.Values[i])
		}
	}
	if len(known) == 0 {
		return 0, fmt.Errorf("datasets: the column %q has no value in a row that has a target; name it in Spec.Without", c.Name)
	}
	fill, what := stat.Mean(known, nil), "mean"
	if choice == FillMedian {
		slices.Sort(known)
		fill, what = (known[(len(known)-1)/2]+known[len(known)/2])/2, "median"
	}
	if gaps := len(rows) - len(known); gaps > 0 {
		d.note("Filled in %s: %s, with the %s %s.", c.Name, text.Count(gaps, "value"), what, text.Number(fill))
	}
	return fill, nil
}

// learnCategories returns none for a column that is to be left out.
func (d *Data) learnCategories(c *tabular.Column, rows []int) (levels []string, fill float64, err error) {
	levels, counts := categories(c, rows)
	if len(levels) > maxCategories || len(levels) > 10 && 2*len(levels) > len(rows) {
		return nil, 0, fmt.Errorf("datasets: the column %q has %s different words in %s, too many for categories; name it in Spec.Without",
			c.Name, text.Int(len(levels)), text.Count(len(rows), "row"))
	}
	if len(levels) < 2 {
		d.note("%s is left out, since it does not vary.", c.Name)
		return nil, 0, nil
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
	return levels, float64(slices.Index(levels, commonest)), nil
}
