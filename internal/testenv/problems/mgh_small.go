package problems

// These are the problems of MGH that have a fixed number of variables and no table of data.
// The paper counts residuals and variables from 1, and this code from 0.

import "math"

func freudensteinRoth(r, x []number) {
	r[0] = -13 + x[0] + ((5-x[1])*x[1]-2)*x[1]
	r[1] = -29 + x[0] + ((x[1]+1)*x[1]-14)*x[1]
}

func powellBadlyScaled(r, x []number) {
	r[0] = 1e4*x[0]*x[1] - 1
	r[1] = exp(-x[0]) + exp(-x[1]) - 1.0001
}

func brownBadlyScaled(r, x []number) {
	r[0] = x[0] - 1e6
	r[1] = x[1] - 2e-6
	r[2] = x[0]*x[1] - 2
}

func beale(r, x []number) {
	r[0] = 1.5 - x[0]*(1-x[1])
	r[1] = 2.25 - x[0]*(1-x[1]*x[1])
	r[2] = 2.625 - x[0]*(1-x[1]*x[1]*x[1])
}

func jennrichSampson(r, x []number) {
	for i := range r {
		t := num(i + 1)
		r[i] = 2 + 2*t - exp(t*x[0]) - exp(t*x[1])
	}
}

func helicalValley(r, x []number) {
	turns := atan(x[1]/x[0]) / (2 * math.Pi)
	if real(x[0]) < 0 {
		turns += 0.5
	}
	r[0] = 10 * (x[2] - 10*turns)
	r[1] = 10 * (sqrt(x[0]*x[0]+x[1]*x[1]) - 1)
	r[2] = x[2]
}

func gulf(r, x []number) {
	for i := range r {
		t := num(i+1) / 100
		y := 25 + exp(log(-50*log(t))*2/3)
		raised := exp(x[2] * log(abs(y-x[1])))
		r[i] = exp(-raised/x[0]) - t
	}
}

func box3D(r, x []number) {
	for i := range r {
		t := num(i+1) / 10
		r[i] = exp(-t*x[0]) - exp(-t*x[1]) - x[2]*(exp(-t)-exp(-10*t))
	}
}

func wood(r, x []number) {
	r[0] = 10 * (x[1] - x[0]*x[0])
	r[1] = 1 - x[0]
	r[2] = sqrt(90) * (x[3] - x[2]*x[2])
	r[3] = 1 - x[2]
	r[4] = sqrt(10) * (x[1] + x[3] - 2)
	r[5] = (x[1] - x[3]) / sqrt(10)
}

func brownDennis(r, x []number) {
	for i := range r {
		t := num(i+1) / 5
		r[i] = square(x[0]+t*x[1]-exp(t)) + square(x[2]+x[3]*sin(t)-cos(t))
	}
}

func biggsEXP6(r, x []number) {
	for i := range r {
		t := num(i+1) / 10
		y := exp(-t) - 5*exp(-10*t) + 3*exp(-4*t)
		r[i] = x[2]*exp(-t*x[0]) - x[3]*exp(-t*x[1]) + x[5]*exp(-t*x[4]) - y
	}
}
