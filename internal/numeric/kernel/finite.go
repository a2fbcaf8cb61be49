package kernel

import "math"

// Epsilon is the distance from 1 to the next float64.
const Epsilon = 0x1p-52

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return x*0 == 0 }

// FirstNonFinite returns the index of the first NaN or infinity in x, or -1.
func FirstNonFinite(x []float64) int {
	if Finite(Dot(x, x)) {
		return -1
	}
	for i, v := range x {
		if !Finite(v) {
			return i
		}
	}
	return -1
}

// Sign returns -1, 0 or 1, and NaN for NaN.
func Sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return math.Abs(x)
}

// SoftThreshold moves x toward 0 by amount, stopping at 0.
func SoftThreshold(x, amount float64) float64 {
	if math.Abs(x) <= amount {
		return 0
	}
	return x - math.Copysign(amount, x)
}

// Ratio is x/whole, and 0 for 0/0.
func Ratio(x, whole float64) float64 {
	if x == 0 {
		return 0
	}
	return x / whole
}

// Clamp returns the point from low to high that is nearest to x. It keeps NaN.
func Clamp(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}
