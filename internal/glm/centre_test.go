package glm

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestASparseColumnIsCentredIfItsZerosWeighLittle(t *testing.T) {
	const rows = 1000
	rng := rand.New(rand.NewPCG(1, 1))
	for _, test := range []struct {
		zeros   int
		weight  float64 // of each
		centred bool
	}{{0, 1, true}, {9, 1, true}, {11, 1, false}, {300, 1, false}, {300, 1e-3, true}, {1, 50, false}} {
		x := mat.NewDense(rows, 1, nil)
		weights := slices.Repeat([]float64{test.weight}, rows)
		for i := test.zeros; i < rows; i++ {
			x.Set(i, 0, 1e6+rng.NormFloat64())
			weights[i] = 1
		}
		data := NewData(sparseView{x}, normals(rows)).Weighted(weights)
		p := &Problem{Data: data, Loss: Squared{}, Weight: 1, Intercept: true}
		if centred := p.newCentring() != nil; centred != test.centred {
			t.Errorf("with %d zeros of weight %v: centred is %v", test.zeros, test.weight, centred)
		}
	}
}
