package datasets

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/output/text"
)

func (m Missing) fills() bool { return m == FillMean || m == FillMedian }

// withoutGaps removes each NaN from values, which it overwrites.
func withoutGaps(values []float64) []float64 { return slices.DeleteFunc(values, math.IsNaN) }

// learnFill returns the mean or the median of a feature's values, or its commonest category.
// It overwrites them. With no values the column becomes a constant, so any fill will do.
func (f feature) learnFill(present []float64, choice Missing) float64 {
	n := len(present)
	switch {
	case n == 0:
		return 0
	case len(f.Categories) > 0:
		counts := make([]float64, len(f.Categories))
		for _, index := range present {
			counts[int(index)]++
		}
		return float64(floats.MaxIdx(counts))
	case choice == FillMedian:
		slices.Sort(present)
		return (present[(n-1)/2] + present[n/2]) / 2
	}
	// A plain sum would round the mean of a constant, and scaling would magnify that difference.
	mean, _ := meanAndStdDev(present)
	return mean
}

// A filledFeature is a feature whose missing values are filled in, as some data hold it.
type filledFeature struct {
	*feature       // in the data's recipe
	first    int   // its first column in X
	gaps     []int // the rows in which it was filled in
}

// part returns the feature's part of a row of X.
func (f filledFeature) part(d *Data, row int) []float64 {
	return d.X.RawRowView(row)[f.first:][:f.width()]
}

// filledFeatures returns the features that have a fill. The data must be in their original units.
// A feature whose gaps no longer hold its fill is left out, since the user has changed X.
func (d *Data) filledFeatures() (filled []filledFeature) {
	if !d.followsOrigin() {
		return nil
	}
	first := 0
	for k := range d.recipe.Features {
		f := filledFeature{feature: &d.recipe.Features[k], first: first}
		first += f.width()
		if f.Fill == nil {
			continue
		}
		largest := 0.0
		for row, tableRow := range d.origin.rows {
			largest = max(largest, math.Abs(f.decode(f.part(d, row))))
			if isMissing(d.origin.columns[k], tableRow) {
				f.gaps = append(f.gaps, row)
			}
		}
		tolerance := 1e-12 * largest // the data may have been standardised and turned back
		wasChanged := func(row int) bool {
			return math.Abs(f.decode(f.part(d, row))-*f.Fill) > tolerance
		}
		if !slices.ContainsFunc(f.gaps, wasChanged) {
			filled = append(filled, f)
		}
	}
	return filled
}

// setFill fills the feature's gaps with another value.
func (f filledFeature) setFill(d *Data, fill float64) {
	f.Fill = &fill
	for _, row := range f.gaps {
		f.encode(f.part(d, row), fill)
	}
}

// relearnFills learns each fill from some rows alone, and puts it in the gaps of all the rows.
func (d *Data) relearnFills(training []int) {
	for _, f := range d.filledFeatures() {
		var present []float64
		for _, row := range training {
			if _, isGap := slices.BinarySearch(f.gaps, row); !isGap {
				present = append(present, f.decode(f.part(d, row)))
			}
		}
		f.setFill(d, f.learnFill(present, d.origin.missing))
	}
}

const fillNotePrefix = "Filled in "

// noteFills notes how each feature's gaps are filled, in place of any earlier notes of that.
// The data must be in their original units.
func (d *Data) noteFills() {
	d.Notes = slices.DeleteFunc(d.Notes, func(note string) bool {
		return strings.HasPrefix(note, fillNotePrefix)
	})
	for _, f := range d.filledFeatures() {
		if len(f.gaps) == 0 {
			continue
		}
		fill := "the mean " + text.Number(*f.Fill)
		if len(f.Categories) > 0 {
			fill = "the commonest, " + strconv.Quote(f.Categories[int(*f.Fill)])
		} else if d.origin.missing == FillMedian {
			fill = "the median " + text.Number(*f.Fill)
		}
		d.note(fillNotePrefix+"%s: %s, with %s.", f.Name, text.Count(len(f.gaps), "value"), fill)
	}
}
