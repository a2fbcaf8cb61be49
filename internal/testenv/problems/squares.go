package problems

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Squares problem is to minimise Σrᵢ(x)².
type Squares struct {
	Name    string
	Count   int // of residuals
	Start   vec
	Minimum float64 // the least sum, as published to six digits

	// residuals stores r(x) in r, which arrives as zeros. It takes complex numbers so that one
	// formula also gives the derivatives, by the complex step: r(x + ih·eⱼ) ≈ r(x) + ih·∂r/∂xⱼ.
	residuals func(r, x []number)
}

type number = complex128

// complexStep is so small that its square is lost in rounding. No difference is taken, so no
// digits cancel.
const complexStep = 1e-100

func (p Squares) evaluate(x []number) []number {
	r := make([]number, p.Count)
	p.residuals(r, x)
	return r
}

func toComplex(x vec) []number {
	z := make([]number, len(x))
	for i, t := range x {
		z[i] = complex(t, 0)
	}
	return z
}

// Residuals stores r(x).
func (p Squares) Residuals(dst, x vec) {
	for i, r := range p.evaluate(toComplex(x)) {
		dst[i] = real(r)
		if math.IsNaN(dst[i]) {
			dst[i] = math.Inf(1) // a complex product turns an overflow into NaN
		}
	}
}

// Jacobian stores ∂rᵢ/∂xⱼ in row i and column j.
func (p Squares) Jacobian(dst *mat.Dense, x vec) {
	z := toComplex(x)
	for j, t := range x {
		z[j] = complex(t, complexStep)
		for i, r := range p.evaluate(z) {
			dst.Set(i, j, imag(r)/complexStep)
		}
		z[j] = complex(t, 0)
	}
}

// Value returns the sum of squares, with no factor of ½.
func (p Squares) Value(x vec) float64 {
	r := make(vec, p.Count)
	p.Residuals(r, x)
	return floats.Dot(r, r)
}

// Grad stores the gradient of Value.
func (p Squares) Grad(dst, x vec) {
	r := make(vec, p.Count)
	p.Residuals(r, x)
	jacobian := mat.NewDense(p.Count, len(x), nil)
	p.Jacobian(jacobian, x)
	clear(dst)
	for i := range r {
		floats.AddScaled(dst, 2*r[i], jacobian.RawRowView(i))
	}
}

// chain returns a real function's value at z, given its value and slope at the real part of z.
// Package cmplx would lose so small an imaginary part in some functions.
func chain(z number, value, slope float64) number {
	if imag(z) == 0 {
		return complex(value, 0)
	}
	return complex(value, slope*imag(z))
}

func exp(z number) number {
	value := math.Exp(real(z))
	return chain(z, value, value)
}

func log(z number) number  { return chain(z, math.Log(real(z)), 1/real(z)) }
func sqrt(z number) number { return chain(z, math.Sqrt(real(z)), 0.5/math.Sqrt(real(z))) }
func abs(z number) number  { return chain(z, math.Abs(real(z)), math.Copysign(1, real(z))) }
func sin(z number) number  { return chain(z, math.Sin(real(z)), math.Cos(real(z))) }
func cos(z number) number  { return chain(z, math.Cos(real(z)), -math.Sin(real(z))) }
func atan(z number) number { return chain(z, math.Atan(real(z)), 1/(1+real(z)*real(z))) }

func square(z number) number { return z * z }

func num[T int | float64](t T) number { return complex(float64(t), 0) }
