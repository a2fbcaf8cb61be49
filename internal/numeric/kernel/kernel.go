// Package kernel holds the vector loops in which solvers spend their time.
//
// On amd64 they use AVX2 and FMA if the processor has them. Elsewhere, and with
// the build tag purego, they are plain Go. The two differ only by rounding.
package kernel

//go:generate go run -C generate . -out ../avx_amd64.s -stubs ../avx_amd64.go -pkg kernel

// Below this length a call into assembly costs more than it saves.
const minAssemblyLen = 8

// Dot returns xᵀy. y is at least as long as x.
func Dot(x, y []float64) float64 {
	if len(x) < minAssemblyLen || !hasAVX {
		return dotGo(x, y)
	}
	return dotAVX(x, y[:len(x)])
}

// Axpy adds a·x to y. y is at least as long as x.
func Axpy(y []float64, a float64, x []float64) {
	if len(x) < minAssemblyLen || !hasAVX {
		axpyGo(y, a, x)
		return
	}
	axpyAVX(y[:len(x)], a, x)
}

// AxpyTo sets dst to y + a·x, rounded just as [Axpy] does. dst and y are at least as long as x.
func AxpyTo(dst, y []float64, a float64, x []float64) {
	if len(x) < minAssemblyLen || !hasAVX {
		axpyToGo(dst, y, a, x)
		return
	}
	axpbyAVX(dst[:len(x)], 1, y[:len(x)], a, x)
}

// Scale sets y to a·x. y is at least as long as x.
func Scale(y []float64, a float64, x []float64) {
	if len(x) < minAssemblyLen || !hasAVX {
		scaleGo(y, a, x)
		return
	}
	scaleAVX(y[:len(x)], a, x)
}

// Axpby sets y to a·x + b·z. y and z are at least as long as x.
func Axpby(y []float64, a float64, x []float64, b float64, z []float64) {
	if len(x) < minAssemblyLen || !hasAVX {
		axpbyGo(y, a, x, b, z)
		return
	}
	axpbyAVX(y[:len(x)], a, x, b, z[:len(x)])
}

// AxpyWeighted adds a·x[i]·z[i] to y[i]. y and z are at least as long as x.
func AxpyWeighted(y []float64, a float64, x, z []float64) {
	if len(x) < minAssemblyLen || !hasAVX {
		axpyWeightedGo(y, a, x, z)
		return
	}
	axpyWeightedAVX(y[:len(x)], a, x, z[:len(x)])
}

// Squares returns the sum of x[i]²·y[i]. y is at least as long as x.
func Squares(x, y []float64) float64 {
	if len(x) < minAssemblyLen || !hasAVX {
		return squaresGo(x, y)
	}
	return squaresAVX(x, y[:len(x)])
}

// MulVec sets z[i] to the product of w with the row that starts at x[i*stride].
func MulVec(z, x []float64, stride int, w []float64) {
	blocked := len(z) &^ 3 // the assembly takes rows in blocks of four
	if !hasAVX || blocked == 0 {
		mulVecGo(z, x, stride, w)
		return
	}
	mulVecAVX(z[:blocked], x[:(blocked-1)*stride+len(w)], stride, w)
	for i := blocked; i < len(z); i++ {
		z[i] = Dot(w, x[i*stride:])
	}
}

// AddRows adds c[i] times the row that starts at x[i*stride] to g, for each i.
func AddRows(g, x []float64, stride int, c []float64) {
	blocked := len(c) &^ 3 // the assembly takes rows in blocks of four
	if !hasAVX || blocked == 0 {
		addRowsGo(g, x, stride, c)
		return
	}
	addRowsAVX(g, x[:(blocked-1)*stride+len(g)], stride, c[:blocked])
	for i := blocked; i < len(c); i++ {
		Axpy(g, c[i], x[i*stride:][:len(g)])
	}
}

// MulVecAddRows is MulVec(z, x, stride, w) and AddRows(g, earlier, stride, c) at
// once, which is quicker when x must come from memory. g is as long as w.
func MulVecAddRows(z, x []float64, stride int, w, g, earlier, c []float64) {
	if !hasAVX || len(z) != len(c) || len(z)%4 != 0 || len(z) == 0 {
		MulVec(z, x, stride, w)
		AddRows(g, earlier, stride, c)
		return
	}
	extent := (len(z)-1)*stride + len(w)
	mulVecAddRowsAVX(z, x[:extent], stride, w, g[:len(w)], earlier[:extent], c)
}

// SparseDot returns the sum of values[k]·x[at[k]]. The indices must ascend, since only the two
// ends are checked.
func SparseDot(at []int32, values, x []float64) float64 {
	if len(at) == 0 || !hasAVX {
		return sparseDotGo(at, values, x)
	}
	_, _ = x[at[0]], x[at[len(at)-1]]
	return sparseDotAVX(at, values[:len(at)], x)
}

// SparseDots sets dst[j] to the [SparseDot] of x with the entries from start[j] up to start[j+1].
// For short vectors, a call for each would cost as much again. start must not descend, and every
// index must be within x, since neither is checked.
func SparseDots(dst []float64, start []int, at []int32, values, x []float64) {
	if !hasAVX {
		sparseDotsGo(dst, start, at, values, x)
		return
	}
	end := start[len(dst)]
	sparseDotsAVX(dst, start, at[:end], values[:end], x)
}

// SparseAxpy adds a·values[k] to x[at[k]]. The indices are as for [SparseDot], with none repeated.
func SparseAxpy(x []float64, a float64, at []int32, values []float64) {
	if len(at) == 0 || !hasAVX {
		sparseAxpyGo(x, a, at, values)
		return
	}
	_, _ = x[at[0]], x[at[len(at)-1]]
	sparseAxpyAVX(x, a, at, values[:len(at)])
}

// Prefetch asks the processor to start loading x. It follows a long one by itself.
func Prefetch(x []float64) {
	if hasAVX {
		prefetchAVX(x[:min(len(x), 256)])
	}
}

// PrefetchAt asks the processor to start loading x[i*stride] for each i. None need be within x.
func PrefetchAt(x []float64, stride int, indices []int) {
	if hasAVX {
		prefetchAtAVX(x, stride, indices)
	}
}
