package formula

import "math"

// A smoothFunc is a function of one number. Its derivatives are given the value y at x.
type smoothFunc struct {
	value         func(x extended) extended
	first, second func(x, y extended) extended
	isLogarithm   bool
}

var smoothFuncs = map[string]*smoothFunc{
	"exp":   exp,
	"log":   ln,
	"ln":    ln,
	"log2":  logarithm(math.Log2, math.Log2E),
	"log10": logarithm(math.Log10, math.Log10E),
	"sqrt":  sqrt,
	"sin":   {value: sin, first: ofX(cos), second: minusY},
	"cos":   {value: cos, first: func(x, _ extended) extended { return sin(x).neg() }, second: minusY},
	"tan":   tan,
	"sinh":  {value: sinh, first: ofX(cosh), second: sameAsY},
	"cosh":  {value: cosh, first: ofX(sinh), second: sameAsY},
	"tanh":  tanh,
	"atan":  atan,
	"asin":  arc(odd(math.Asin), 1),
	"acos":  arc(func(x extended) extended { return plain(math.Acos(x.float())) }, -1),
}

var one = plain(1)

var exp = &smoothFunc{value: extended.exp, first: sameAsY, second: sameAsY}

var ln = logarithm(math.Log, 1)

var sqrt = &smoothFunc{
	value: func(x extended) extended {
		if x.isPlain() {
			return plain(math.Sqrt(x.mantissa))
		}
		return x.pow(0.5)
	},
	first:  func(_, y extended) extended { return plain(0.5).div(y) },
	second: func(x, y extended) extended { return plain(-0.25).div(x.mul(y)) },
}

var tan = &smoothFunc{
	value:  odd(math.Tan),
	first:  func(_, y extended) extended { return onePlusSquare(y) },
	second: func(_, y extended) extended { return plain(2).mul(y).mul(onePlusSquare(y)) },
}

// The derivative is 1/cosh², since 1 − tanh² rounds to 0 beyond x = 19.
var tanh = &smoothFunc{
	value:  odd(math.Tanh),
	first:  func(x, _ extended) extended { return one.div(square(cosh(x))) },
	second: func(x, y extended) extended { return plain(-2).mul(y).div(square(cosh(x))) },
}

var atan = &smoothFunc{
	value:  odd(math.Atan),
	first:  func(x, _ extended) extended { return one.div(onePlusSquare(x)) },
	second: func(x, _ extended) extended { return plain(-2).mul(x).div(square(onePlusSquare(x))) },
}

// logarithm takes the log to some base, and its factor relative to the natural one.
func logarithm(log func(float64) float64, factor float64) *smoothFunc {
	return &smoothFunc{
		value: func(x extended) extended {
			isNearOne := math.Abs(x.mantissa-1) < 0.25 // where math.Log2 loses digits
			if x.isPlain() && !isNearOne {
				return plain(log(x.mantissa))
			}
			return plain(factor).mul(x.log())
		},
		first:       func(x, _ extended) extended { return plain(factor).div(x) },
		second:      func(x, _ extended) extended { return plain(-factor).div(square(x)) },
		isLogarithm: true,
	}
}

// arc takes asin or acos, and the sign of its derivative.
func arc(inverse func(extended) extended, sign float64) *smoothFunc {
	first := func(x, _ extended) extended { return plain(sign).div(one.sub(square(x)).pow(0.5)) }
	return &smoothFunc{
		value:  inverse,
		first:  first,
		second: func(x, y extended) extended { return x.mul(first(x, y).pow(3)) },
	}
}

func power(p float64) *smoothFunc {
	if p == 2 {
		return &smoothFunc{
			value:  square,
			first:  func(x, _ extended) extended { return x.add(x) },
			second: func(_, _ extended) extended { return plain(2) },
		}
	}
	return &smoothFunc{
		value:  func(x extended) extended { return x.pow(p) },
		first:  func(x, _ extended) extended { return product(plain(p), x.pow(p-1)) },
		second: func(x, _ extended) extended { return product(plain(p*(p-1)), x.pow(p-2)) },
	}
}

// odd extends a function that equals x, to all its digits, where x is too small for a float64.
func odd(f func(float64) float64) func(extended) extended {
	return func(x extended) extended {
		rounded := x.float()
		if !x.isPlain() && math.Abs(rounded) < 1 {
			return x
		}
		return plain(f(rounded))
	}
}

var sin = odd(math.Sin)

func cos(x extended) extended { return plain(math.Cos(x.float())) }

func sinh(x extended) extended {
	if y := odd(math.Sinh)(x); !math.IsInf(y.mantissa, 0) {
		return y
	}
	return plain(math.Copysign(0.5, x.mantissa)).mul(x.abs().exp())
}

func cosh(x extended) extended {
	if y := math.Cosh(x.float()); !math.IsInf(y, 0) {
		return plain(y)
	}
	return plain(0.5).mul(x.abs().exp())
}

func square(x extended) extended { return x.mul(x) }

func onePlusSquare(x extended) extended { return one.add(square(x)) }

func sameAsY(_, y extended) extended { return y }

func minusY(_, y extended) extended { return y.neg() }

// ofX makes a derivative from a function of x alone.
func ofX(f func(extended) extended) func(x, y extended) extended {
	return func(x, _ extended) extended { return f(x) }
}
