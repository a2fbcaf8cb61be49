package quadratic

import (
	"cmp"
	"math"
	"slices"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const (
	// This share of the diagonal is added, so that dependent vectors give a long step to a bound
	// and no error.
	damping       = 1e-12
	largestFactor = 5000 // coordinates, which take 100 MB
)

// A Factor is Cholesky's, of the Hessian in the free coordinates. It follows them as they
// come and go, at a cost that is the square of their number. The zero value is empty.
type Factor struct {
	ids         []int
	rows        [][]float64 // of a lower triangle
	workWithout int         // the work that was done without it, since it was last used
	cost        int         // of bringing it up to date for the face last seen
	costedFace  *free

	nearlySingular bool // some pivot is so small that it may have few digits
}

// affordable reports whether other ways have by now cost as much as the factor would. Waiting
// that long at most doubles the work, whichever way would have been better.
func (f *Factor) affordable(free face) bool {
	n := len(free)
	if n == 0 || n > largestFactor {
		return false
	}
	if f.costedFace != &free[0] {
		_, fresh := f.sort(free)
		f.costedFace = &free[0]
		f.cost = (len(fresh) + 2) * (free.cost() + n*n) / 2
	}
	return f.workWithout >= f.cost
}

// sort returns the coordinates that the factor has, in its order and with gaps for those that
// have gone, and the others.
func (f *Factor) sort(all face) (known, fresh face) {
	places := make(map[int]int, len(f.ids))
	for i, id := range f.ids {
		places[id] = i
	}
	known = make(face, len(f.ids))
	fresh = make(face, 0, len(all))
	for _, c := range all {
		if i, ok := places[c.ID]; ok {
			known[i] = c
		} else {
			fresh = append(fresh, c)
		}
	}
	return known, fresh
}

// factorise brings the factor up to date, and returns the face in its order. slow says that the
// last step with it gained little.
func (p *Problem) factorise(all face, slow bool) face {
	f := p.Factor
	ordered, fresh := f.sort(all)
	for i, c := range slices.Backward(ordered) {
		if c.Coordinate == nil {
			f.remove(i)
		}
	}
	// The last rows are the cheapest to remove, so they go to the coordinates nearest a bound.
	room := func(c free) float64 { return min(c.U-c.low, c.high-c.U) * math.Sqrt(c.Norm) }
	slices.SortStableFunc(fresh, func(a, b free) int { return cmp.Compare(room(b), room(a)) })
	ordered = slices.DeleteFunc(ordered, func(c free) bool { return c.Coordinate == nil })
	ordered = append(ordered, fresh...)

	const batch = 16 // new rows at a time, so that each earlier one is read once for them all
	for from := len(f.ids); from < len(ordered); from += batch {
		p.CheckContext()
		f.extend(p.products(ordered[:min(from+batch, len(ordered))], from), ordered[from:])
	}
	f.workWithout = 0
	f.costedFace = nil
	if f.nearlySingular && (slow || p.hasNoisyVector(ordered)) {
		p.orthogonalise(ordered)
	}
	return ordered
}

// products returns the rows of the Hessian's lower triangle, from the given one on.
func (p *Problem) products(f face, from int) [][]float64 {
	rows := make([][]float64, len(f)-from)
	dense := make([]*Residual, len(f)-from) // the new coordinates' vectors, times the weights
	for i, c := range f[from:] {
		rows[i] = make([]float64, from+i+1)
		dense[i] = p.newResidual()
		rows[i][from+i] = c.diagonal() * (1 + damping)
		p.addWeighted(dense[i], c.Coordinate, 1)
	}
	kernel.InRanges(len(f), len(rows)*f.cost()/4, func(first, end int) {
		for k := first; k < end; k++ {
			for i := max(0, k-from+1); i < len(rows); i++ {
				rows[i][k] = p.dot(f[k].Coordinate, dense[i])
			}
		}
	})
	return rows
}

// extend turns more rows of the Hessian into rows of the factor.
func (f *Factor) extend(rows [][]float64, of face) {
	eliminate := func(rows [][]float64, k int) {
		above := f.rows[k]
		for _, row := range rows {
			row[k] = (row[k] - kernel.Dot(above[:k], row)) / above[k]
		}
	}
	for k := range f.rows {
		eliminate(rows, k)
	}
	for i, row := range rows {
		k := len(f.rows)
		pivot := max(row[k]-kernel.Dot(row[:k], row), damping*row[k])
		f.nearlySingular = f.nearlySingular || pivot < math.Sqrt(damping)*row[k]
		row[k] = math.Sqrt(pivot)
		f.rows = append(f.rows, row)
		f.ids = append(f.ids, of[i].ID)
		eliminate(rows[i+1:], k)
	}
}

// remove takes out a coordinate, and makes the rest a triangle again by Givens rotations.
func (f *Factor) remove(gone int) {
	f.rows = slices.Delete(f.rows, gone, gone+1)
	f.ids = slices.Delete(f.ids, gone, gone+1)
	rotations := make([][2]float64, 0, len(f.rows)-gone)
	for i := gone; i < len(f.rows); i++ {
		row := f.rows[i][gone:]
		carried := row[0]
		for k, r := range rotations {
			next := row[k+1]
			row[k] = r[0]*carried + r[1]*next
			carried = r[0]*next - r[1]*carried
		}
		last := row[len(row)-1]
		length := math.Hypot(carried, last)
		row[len(row)-2] = length
		f.rows[i] = f.rows[i][:i+1]
		rotations = append(rotations, [2]float64{carried / length, last / length})
	}
}

// solve overwrites x with the Hessian's inverse times x.
func (f *Factor) solve(x []float64) []float64 {
	for k, row := range f.rows {
		x[k] = (x[k] - kernel.Dot(row[:k], x)) / row[k]
	}
	return f.solveTransposed(x)
}

// solveTransposed overwrites x with the inverse of the triangle's transpose times x.
func (f *Factor) solveTransposed(x []float64) []float64 {
	for k, row := range slices.Backward(f.rows) {
		x[k] /= row[k]
		kernel.Axpy(x, -x[k], row[:k])
	}
	return x
}
