package formula

import "math"

// A smoothFunc is a function of one number, with its first two derivatives.
type smoothFunc func(x float64) (value, first, second float64)

var smoothFuncs = map[string]smoothFunc{
	"exp":   exp,
	"log":   logarithm(math.Log, 1),
	"ln":    logarithm(math.Log, 1),
	"log2":  logarithm(math.Log2, math.Log2E),
	"log10": logarithm(math.Log10, math.Log10E),
	"sqrt":  sqrt,
	"sin":   sin,
	"cos":   cos,
	"tan":   tan,
	"sinh":  sinh,
	"cosh":  cosh,
	"tanh":  tanh,
	"atan":  atan,
	"asin":  arc(math.Asin, 1),
	"acos":  arc(math.Acos, -1),
}

func exp(x float64) (value, first, second float64) {
	e := math.Exp(x)
	return e, e, e
}

func sqrt(x float64) (value, first, second float64) {
	r := math.Sqrt(x)
	return r, 0.5 / r, -0.25 / (r * x)
}

func sin(x float64) (value, first, second float64) {
	s, c := math.Sincos(x)
	return s, c, -s
}

func cos(x float64) (value, first, second float64) {
	s, c := math.Sincos(x)
	return c, -s, -c
}

func tan(x float64) (value, first, second float64) {
	t := math.Tan(x)
	return t, 1 + t*t, 2 * t * (1 + t*t)
}

func sinh(x float64) (value, first, second float64) {
	s := math.Sinh(x)
	return s, math.Cosh(x), s
}

func cosh(x float64) (value, first, second float64) {
	c := math.Cosh(x)
	return c, math.Sinh(x), c
}

func tanh(x float64) (value, first, second float64) {
	t := math.Tanh(x)
	return t, 1 - t*t, -2 * t * (1 - t*t)
}

func atan(x float64) (value, first, second float64) {
	d := 1 / (1 + x*x)
	return math.Atan(x), d, -2 * x * d * d
}

// logarithm takes the log to some base, and its factor relative to the natural one.
func logarithm(log func(float64) float64, factor float64) smoothFunc {
	return func(x float64) (value, first, second float64) {
		return log(x), factor / x, -factor / (x * x)
	}
}

// arc takes asin or acos, and the sign of its derivative.
func arc(inverse func(float64) float64, sign float64) smoothFunc {
	return func(x float64) (value, first, second float64) {
		d := 1 / math.Sqrt(1-x*x)
		return inverse(x), sign * d, sign * x * d * d * d
	}
}

func power(p float64) smoothFunc {
	if p == 2 {
		return func(x float64) (value, first, second float64) { return x * x, 2 * x, 2 }
	}
	return func(x float64) (value, first, second float64) {
		first = product(p, math.Pow(x, p-1))
		second = product(p*(p-1), math.Pow(x, p-2))
		return math.Pow(x, p), first, second
	}
}

// product returns a·b, but 0 if either is 0, even if the other is an infinite derivative.
func product(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}
