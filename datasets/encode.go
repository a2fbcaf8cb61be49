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

// categories returns the distinct values in some rows of a column, and how often each occurs.
func categories(c *tabular.Column, rows []int) (sorted []string, counts map[string]int) {
	counts = map[string]int{}
	for _, i := range rows {
		counts[cellText(c, i)]++
	}
	delete(counts, "")
	return slices.Sorted(maps.Keys(counts)), counts
}

// encodeTarget sets Y, and the recipe's labels if Y is not a quantity.
func (d *Data) encodeTarget(c *tabular.Column, rows []int, positive string) error {
	d.Y = make([]float64, len(rows))
	if positive == "" && (c.Kind == tabular.Numbers || c.Kind == tabular.Dates) {
		for k, i := range rows {
			d.Y[k] = c.Values[i]
		}
		return nil
	}
	values, _ := categories(c, rows)
	normalize := normalizerFor(c)
	positive = normalize(positive)
	if positive == "" && len(values) != 2 {
		return fmt.Errorf("datasets: the target %q has the values %s, not two; "+
			"set Spec.Positive to the one that is to be +1", c.Name, text.Quoted(values, 20))
	}
	labels, err := newLabels(c.Name, values, cmp.Or(positive, values[len(values)-1]))
	if err != nil {
		return err
	}
	d.recipe.Labels = labels
	for k, i := range rows {
		d.Y[k] = -1
		if cellText(c, i) == labels.Positive {
			d.Y[k] = 1
		}
	}
	d.note("The label is +1 where %s is %q, and −1 elsewhere.", c.Name, labels.Positive)
	return nil
}

// addFeature adds a column to the recipe, unless it is text that does not vary. If missing values
// are to be filled in, it gets a fill even if it has none missing, since a later table may.
func (d *Data) addFeature(c *tabular.Column, rows []int, choice Missing) error {
	if c.Kind == tabular.Dates {
		d.note("%s counts days since 1970.", c.Name)
	}
	f := feature{Name: c.Name, Kind: c.Kind.String()}
	imputes := choice == FillMean || choice == FillMedian
	var fill float64
	var err error
	if c.Kind == tabular.Text {
		f.Categories, fill, err = d.findCategories(c, rows)
	} else if imputes {
		fill, err = d.findFill(c, rows, choice)
	}
	if err != nil {
		return err
	}
	if c.Kind == tabular.Text && f.Categories == nil {
		return nil
	}
	if imputes {
		f.Fill = &fill
	}
	d.recipe.Features = append(d.recipe.Features, f)
	return nil
}

// findFill returns the mean or the median of a column of numbers.
func (d *Data) findFill(c *tabular.Column, rows []int, choice Missing) (float64, error) {
	present := make([]float64, 0, len(rows))
	for _, i := range rows {
		if !isMissing(c, i) {
			present = append(present, c.Values[i])
		}
	}
	n := len(present)
	if n == 0 {
		return 0, fmt.Errorf("datasets: the column %q has no value in a row that has a target; "+
			"name it in Spec.Without", c.Name)
	}
	statistic := "mean"
	fill := stat.Mean(present, nil)
	if choice == FillMedian {
		slices.Sort(present)
		statistic = "median"
		fill = (present[(n-1)/2] + present[n/2]) / 2
	}
	if missing := len(rows) - n; missing > 0 {
		d.note("Filled in %s: %s, with the %s %s.",
			c.Name, text.Count(missing, "value"), statistic, text.Number(fill))
	}
	return fill, nil
}

// findCategories returns the categories of a column of text, and as its fill the index of the
// commonest. It returns none for a column that is to be left out.
func (d *Data) findCategories(c *tabular.Column, rows []int) ([]string, float64, error) {
	levels, counts := categories(c, rows)
	if len(levels) > maxCategories || len(levels) > 10 && 2*len(levels) > len(rows) {
		return nil, 0, fmt.Errorf("datasets: the column %q has %s different words in %s, "+
			"too many for categories; name it in Spec.Without",
			c.Name, text.Int(len(levels)), text.Count(len(rows), "row"))
	}
	if len(levels) < 2 {
		d.note("%s is left out, since it does not vary.", c.Name)
		return nil, 0, nil
	}
	missing := len(rows)
	byLowerCase := map[string]string{}
	for _, level := range levels {
		missing -= counts[level]
		if other, seen := byLowerCase[strings.ToLower(level)]; seen {
			d.note("In %s, %q and %q differ only in letter case, and count as two categories.",
				c.Name, other, level)
		}
		byLowerCase[strings.ToLower(level)] = level
	}
	commonest := slices.MaxFunc(levels, func(a, b string) int { return counts[a] - counts[b] })
	if missing > 0 {
		d.note("Filled in %s: %s, with the commonest, %q.",
			c.Name, text.Count(missing, "value"), commonest)
	}
	d.note("The categories of %s are measured against %q.", c.Name, levels[0])
	return levels, float64(slices.Index(levels, commonest)), nil
}
