package formula

import "math"

// curve is a function of one number, with its first two derivatives.
type curve func(x float64) (value, slope, bend float64)

var curves = map[string]curve{
	"exp":   func(x float64) (float64, float64, float64) { e := math.Exp(x); return e, e, e },
	"log":   logarithm(math.Log, 1),
	"ln":    logarithm(math.Log, 1),
	"log2":  logarithm(math.Log2, math.Log2E),
	"log10": logarithm(math.Log10, math.Log10E),
	"sqrt":  func(x float64) (float64, float64, float64) { r := math.Sqrt(x); return r, 0.5 / r, -0.25 / (r * x) },
	"sin":   func(x float64) (float64, float64, float64) { s, c := math.Sincos(x); return s, c, -s },
	"cos":   func(x float64) (float64, float64, float64) { s, c := math.Sincos(x); return c, -s, -c },
	"tan":   func(x float64) (float64, float64, float64) { t := math.Tan(x); return t, 1 + t*t, 2 * t * (1 + t*t) },
	"sinh":  func(x float64) (float64, float64, float64) { s := math.Sinh(x); return s, math.Cosh(x), s },
	"cosh":  func(x float64) (float64, float64, float64) { c := math.Cosh(x); return c, math.Sinh(x), c },
	"tanh":  func(x float64) (float64, float64, float64) { t := math.Tanh(x); return t, 1 - t*t, -2 * t * (1 - t*t) },
	"atan": func(x float64) (float64, float64, float64) {
		d := 1 / (1 + x*x)
		return math.Atan(x), d, -2 * x * d * d
	},
	"asin": arc(math.Asin, 1),
	"acos": arc(math.Acos, -1),
}

func logarithm(log func(float64) float64, factor float64) curve {
	return func(x float64) (float64, float64, float64) { return log(x), factor / x, -factor / (x * x) }
}

func arc(inverse func(float64) float64, sign float64) curve {
	return func(x float64) (float64, float64, float64) {
		d := 1 / math.Sqrt(1-x*x)
		return inverse(x), sign * d, sign * x * d * d * d
	}
}

func power(p float64) curve {
	if p == 2 {
		return func(x float64) (float64, float64, float64) { return x * x, 2 * x, 2 }
	}
	return func(x float64) (float64, float64, float64) {
		return math.Pow(x, p), times(p, math.Pow(x, p-1)), times(p*(p-1), math.Pow(x, p-2))
	}
}

// times is a product in which an exact 0 wins over an infinite slope.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}
