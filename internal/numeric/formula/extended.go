package formula

import "math"

// extended is a floating-point number with an extended exponent, so that a formula can pass through
// e⁸⁰⁰ on its way to a result that a float64 can hold. It is mantissa·2^(coarse + fine).
//
// A number in the range of float64 is plain: both exponents are 0, and its arithmetic is exactly
// that of float64. So are 0, NaN, and the infinity of 1/0.
type extended struct {
	mantissa float64
	// The exponent of e^x is about as large as x, and goes into coarse. Other factors go into fine,
	// since a sum with 1e100 would round them away.
	coarse, fine float64
}

func plain(x float64) extended { return extended{mantissa: x} }

func (x extended) isPlain() bool { return x.coarse == 0 && x.fine == 0 }

func (x extended) isZero() bool { return x.mantissa == 0 }

// isSpecial reports whether x is 0, infinite or NaN, which have no exponent.
func (x extended) isSpecial() bool {
	return x.isZero() || !(math.Abs(x.mantissa) <= math.MaxFloat64)
}

// isNormal reports whether x is finite, and large enough to have all its digits.
func isNormal(x float64) bool {
	const largest = 1<<11 - 1 // of the stored exponents
	exponent := math.Float64bits(x) >> 52 & largest
	return exponent != 0 && exponent != largest
}

// float rounds x to a float64, which is ±Inf if x is too large and 0 if it is too small.
func (x extended) float() float64 {
	if x.isPlain() {
		return x.mantissa
	}
	return ldexp(x.mantissa, x.coarse+x.fine)
}

// ldexp is math.Ldexp for an exponent that may not fit an int.
func ldexp(mantissa, exponent float64) float64 {
	const beyondRange = 4096
	return math.Ldexp(mantissa, int(min(max(exponent, -beyondRange), beyondRange)))
}

// split returns the same number with a mantissa of a size from ½ to 1.
func (x extended) split() extended {
	mantissa, exponent := math.Frexp(x.mantissa)
	return extended{mantissa, x.coarse, x.fine + float64(exponent)}
}

// join returns the same number, plain if it can be.
func (x extended) join() extended {
	if x.isSpecial() {
		return plain(x.mantissa)
	}
	if rounded := x.float(); isNormal(rounded) || math.IsInf(x.coarse, 0) {
		return plain(rounded)
	}
	return x.split()
}

func (x extended) neg() extended { return extended{-x.mantissa, x.coarse, x.fine} }

func (x extended) abs() extended { return extended{math.Abs(x.mantissa), x.coarse, x.fine} }

func (x extended) add(y extended) extended {
	sum := x.mantissa + y.mantissa
	switch {
	case x.isPlain() && y.isPlain() && !math.IsInf(sum, 0):
		return plain(sum)
	case x.isZero():
		return y
	case y.isZero():
		return x
	}
	x, y = x.split(), y.split()
	shift := (y.coarse - x.coarse) + (y.fine - x.fine)
	if shift > 0 {
		x, y = y, x
	}
	x.mantissa += ldexp(y.mantissa, -math.Abs(shift))
	return x.join()
}

func (x extended) sub(y extended) extended { return x.add(y.neg()) }

func (x extended) mul(y extended) extended {
	if result := x.mantissa * y.mantissa; x.isPlain() && y.isPlain() && isNormal(result) {
		return plain(result)
	}
	x, y = x.split(), y.split()
	return extended{x.mantissa * y.mantissa, x.coarse + y.coarse, x.fine + y.fine}.join()
}

func (x extended) div(y extended) extended {
	if result := x.mantissa / y.mantissa; x.isPlain() && y.isPlain() && isNormal(result) {
		return plain(result)
	}
	x, y = x.split(), y.split()
	return extended{x.mantissa / y.mantissa, x.coarse - y.coarse, x.fine - y.fine}.join()
}

// max returns the larger number, or NaN if either is.
func (x extended) max(y extended) extended {
	switch difference := x.sub(y).mantissa; {
	case difference >= 0 || x == y: // equal infinities have no difference
		return x
	case difference < 0:
		return y
	}
	return plain(math.NaN())
}

// The sum of these is ln 2 to twice the precision of a float64.
const (
	ln2High = 0x1.62e42fefa39efp-1
	ln2Low  = math.Ln2 - ln2High
)

// exp writes e^x as e^remainder·2^n.
func (x extended) exp() extended {
	power := x.float()
	if !(math.Abs(power) > 700) {
		return plain(math.Exp(power))
	}
	n := math.Round(power * math.Log2E)
	remainder := 0.0
	if math.Abs(n) < 1<<53 { // beyond that, the remainder is below the rounding error of x
		remainder = math.FMA(-n, ln2High, power) - n*ln2Low
	}
	return extended{mantissa: math.Exp(remainder), coarse: n}.join()
}

func (x extended) log() extended {
	if x.isPlain() {
		return plain(math.Log(x.mantissa))
	}
	n := x.coarse + x.fine
	return plain(math.FMA(n, ln2High, n*ln2Low+math.Log(x.mantissa)))
}

func (x extended) pow(p float64) extended {
	result := math.Pow(x.mantissa, p)
	if x.isPlain() && isNormal(result) || x.isSpecial() || math.IsNaN(result) {
		return plain(result)
	}
	x = x.split()
	ofMantissa := math.Pow(x.mantissa, p)
	if !isNormal(ofMantissa) { // p is in the thousands
		size := x.abs().join().log().mul(plain(p)).exp()
		return size.mul(plain(math.Copysign(1, ofMantissa)))
	}
	coarse, coarseRemainder := math.Modf(p * x.coarse)
	fine, fineRemainder := math.Modf(p * x.fine)
	if math.IsInf(coarse, 0) {
		coarseRemainder = 0
	}
	return extended{ofMantissa * math.Exp2(coarseRemainder+fineRemainder), coarse, fine}.join()
}

// product returns a·b, but 0 if either is 0, even if the other is an infinite derivative.
func product(a, b extended) extended {
	if a.isZero() || b.isZero() {
		return extended{}
	}
	return a.mul(b)
}

// addScaled adds the product of alpha and x to dst.
func addScaled(dst []extended, alpha extended, x []extended) {
	if alpha.isZero() {
		return
	}
	for i := range x {
		if x[i].isZero() {
			continue
		}
		term := float64(alpha.mantissa * x[i].mantissa) // the conversion forbids a fused operation
		sum := dst[i].mantissa + term
		if alpha.isPlain() && x[i].isPlain() && dst[i].isPlain() && isNormal(term) && isNormal(sum) {
			dst[i].mantissa = sum
		} else {
			dst[i] = dst[i].add(alpha.mul(x[i]))
		}
	}
}
