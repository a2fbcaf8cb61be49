//go:build !amd64 || purego

package kernel

// The compiler drops every branch that uses the assembly; these names only let it compile them.
const hasAVX = false

var (
	dotAVX, axpyAVX, scaleAVX, mixAVX = dotGo, axpyGo, scaleGo, mixGo
	axpyWeightedAVX, squaresAVX       = axpyWeightedGo, squaresGo
	sparseDotAVX, sparseAxpyAVX       = sparseDotGo, sparseAxpyGo
	mulVecAVX, addRowsAVX             = mulVecGo, addRowsGo
	mulVecAddRowsAVX                  func(z, x []float64, stride int, w, g, earlier, c []float64)
	prefetchAtAVX                     func(x []float64, stride int, places []int)
	prefetchAVX                       func([]float64)
)
