//go:build !amd64 || purego

package kernel

// The compiler drops every branch that uses the assembly; these names only let it compile them.
const hasAVX = false

var (
	dotAVX          = dotGo
	squaresAVX      = squaresGo
	scaleAVX        = scaleGo
	axpyAVX         = axpyGo
	axpbyAVX        = axpbyGo
	axpyWeightedAVX = axpyWeightedGo
	mulVecAVX       = mulVecGo
	addRowsAVX      = addRowsGo
	sparseDotAVX    = sparseDotGo
	sparseDotsAVX   = sparseDotsGo
	sparseAxpyAVX   = sparseAxpyGo

	mulVecAddRowsAVX func(z, x []float64, stride int, w, g, earlier, c []float64)
	prefetchAVX      func(x []float64)
	prefetchAtAVX    func(x []float64, stride int, indices []int)
)
