package datasets

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

const maxEntries = 1 << 30 // of a dense X, which then takes 8 GB

// newZeroData returns data for a generator to fill in.
func newZeroData(rows, cols int, source string) (*Data, error) {
	if rows < 1 || cols < 1 || rows > maxEntries/cols {
		return nil, fmt.Errorf("datasets: cannot generate %d rows of %d columns; "+
			"each must be at least 1, and their product at most 2³⁰", rows, cols)
	}
	d := &Data{
		X:      mat.NewDense(rows, cols, nil),
		Y:      make([]float64, rows),
		Target: "y",
		Source: source,
	}
	for j := range cols {
		d.Names = append(d.Names, "x"+text.Subscript(j+1))
	}
	return d, nil
}

// fillCorrelated stores standard normals, of which neighbours have the given correlation.
func fillCorrelated(row []float64, correlation float64, rng *rand.Rand) {
	noiseScale := math.Sqrt(1 - correlation*correlation)
	for j := range row {
		row[j] = rng.NormFloat64()
		if j > 0 {
			row[j] = correlation*row[j-1] + noiseScale*row[j]
		}
	}
}

// BivariateNormal draws n pairs (x, y) with means 0, variances 1 and correlation
// rho: the data of Karagiannis's Example 26. X has the one column x.
func BivariateNormal(n int, rho float64, seed uint64) (*Data, error) {
	if !(math.Abs(rho) <= 1) {
		return nil, fmt.Errorf("datasets: the correlation is %v; it must be between -1 and 1", rho)
	}
	d, err := newZeroData(n, 1, "Drawn from a bivariate normal distribution.")
	if err != nil {
		return nil, err
	}
	d.Names[0] = "x"
	rng := newRand(seed)
	pair := make([]float64, 2)
	for i := range n {
		fillCorrelated(pair, rho, rng)
		d.X.Set(i, 0, pair[0])
		d.Y[i] = pair[1]
	}
	return d, nil
}

// SparseSpec describes a regression in which few of the columns matter.
type SparseSpec struct {
	Rows, Columns int
	NonZero       int     // how many true coefficients are not 0; they are standard normal
	Correlation   float64 // of neighbouring columns
	Noise         float64 // the standard deviation of what is added to Y
	Seed          uint64
}

// SparseRegression draws standard normal columns and Y = Xw + noise, and returns the true w too.
func SparseRegression(s SparseSpec) (d *Data, w []float64, err error) {
	valid := s.NonZero >= 0 && s.NonZero <= s.Columns &&
		math.Abs(s.Correlation) <= 1 &&
		s.Noise >= 0 && kernel.Finite(s.Noise)
	if !valid {
		return nil, nil, fmt.Errorf("datasets: %+v needs 0 ≤ NonZero ≤ Columns, "+
			"a Correlation between -1 and 1, and a finite Noise ≥ 0", s)
	}
	d, err = newZeroData(s.Rows, s.Columns, "Drawn from a sparse linear model.")
	if err != nil {
		return nil, nil, err
	}
	rng := newRand(s.Seed)
	w = make([]float64, s.Columns)
	for _, j := range rng.Perm(s.Columns)[:s.NonZero] {
		w[j] = rng.NormFloat64()
	}
	for i := range s.Rows {
		row := d.X.RawRowView(i)
		fillCorrelated(row, s.Correlation, rng)
		d.Y[i] = floats.Dot(row, w) + s.Noise*rng.NormFloat64()
	}
	return d, w, nil
}

// TwoClasses draws n points of dim coordinates from two standard normal clouds
// whose centres lie either side of 0, the given distance apart. Y alternates between +1 and −1.
func TwoClasses(n, dim int, distance float64, seed uint64) (*Data, error) {
	if !(distance >= 0 && kernel.Finite(distance)) {
		return nil, fmt.Errorf("datasets: the distance is %v; it must be finite and not negative",
			distance)
	}
	d, err := newZeroData(n, dim, "Drawn from two normal distributions.")
	if err != nil {
		return nil, err
	}
	rng := newRand(seed)
	offset := distance / 2 / math.Sqrt(float64(dim)) // of a centre, in each coordinate
	for i := range n {
		d.Y[i] = float64(1 - 2*(i%2))
		row := d.X.RawRowView(i)
		fillCorrelated(row, 0, rng)
		floats.AddConst(d.Y[i]*offset, row)
	}
	return d, nil
}

// ConditionedMatrix returns a symmetric matrix for objective.Quadratic. Its
// eigenvalues run in equal ratios from 1 to kappa, and its axes point in random directions.
func ConditionedMatrix(dim int, kappa float64, seed uint64) (*mat.SymDense, error) {
	if dim < 2 || dim > 1<<13 || !(kappa >= 1 && kernel.Finite(kappa)) {
		return nil, fmt.Errorf("datasets: the dimension is %d and kappa is %v; "+
			"they must be from 2 to 8,192, and finite and at least 1", dim, kappa)
	}
	noise := make([]float64, dim*dim)
	fillCorrelated(noise, 0, newRand(seed))
	// The axes are the Q of its QR factorisation. These are gonum's unblocked routines, since its
	// blocked ones are wrong on some matrices.
	var lapack gonum.Implementation
	tau, work := make([]float64, dim), make([]float64, dim)
	lapack.Dgeqr2(dim, dim, noise, dim, tau, work)
	lapack.Dorg2r(dim, dim, dim, noise, dim, tau, work)
	axes := mat.NewDense(dim, dim, noise)

	// With the axes scaled by the roots of the eigenvalues, the matrix is axes·axesᵀ.
	roots := floats.LogSpan(make([]float64, dim), 1, math.Sqrt(kappa))
	for i := range dim {
		floats.Mul(axes.RawRowView(i), roots)
	}
	var a mat.SymDense
	a.SymOuterK(1, axes)
	return &a, nil
}
