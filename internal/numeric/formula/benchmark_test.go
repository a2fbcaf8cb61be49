package formula

import (
	"slices"
	"strings"
	"testing"
)

func BenchmarkEvaluation(b *testing.B) {
	for _, c := range []struct{ name, source string }{
		{"rosenbrock", "(1 - x)^2 + 100(y - x^2)^2"},
		{"logSumExp", "log(exp(x) + exp(2y) + exp(-x - y))"},
		{"wells", "x^4/4 - x^2 + sin(x y)/(1 + y^2)"},
		{"twenty", strings.ReplaceAll(sumOfVariables(MaxVariables), " +", "^2 +")},
	} {
		f, err := Parse(c.source)
		if err != nil {
			b.Fatal(err)
		}
		w := slices.Repeat(vector{0.7}, len(f.Variables))
		dst := make(vector, len(w)*len(w))
		run := func(what string, evaluate func()) {
			b.Run(c.name+"/"+what, func(b *testing.B) {
				for b.Loop() {
					evaluate()
				}
			})
		}
		run("Value", func() { f.Value(w) })
		run("Grad", func() { f.Grad(dst[:len(w)], w) })
		run("Hess", func() { f.Hess(dst, w) })
	}
}
