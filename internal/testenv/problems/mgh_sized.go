package problems

// These are the problems of MGH whose number of variables can be chosen.

func sum(x []number) (total number) {
	for _, t := range x {
		total += t
	}
	return total
}

// neighbours returns the entries on each side of x[i], which are 0 beyond the ends.
func neighbours(x []number, i int) (before, after number) {
	if i > 0 {
		before = x[i-1]
	}
	if i+1 < len(x) {
		after = x[i+1]
	}
	return before, after
}

func rosenbrock(r, x []number) {
	for i := 0; i < len(x); i += 2 {
		r[i] = 10 * (x[i+1] - x[i]*x[i])
		r[i+1] = 1 - x[i]
	}
}

func powellSingular(r, x []number) {
	for i := 0; i < len(x); i += 4 {
		r[i] = x[i] + 10*x[i+1]
		r[i+1] = sqrt(5) * (x[i+2] - x[i+3])
		r[i+2] = square(x[i+1] - 2*x[i+2])
		r[i+3] = sqrt(10) * square(x[i]-x[i+3])
	}
}

// watson fits a polynomial p, with the coefficients x, to the equation p′ = p² + 1.
func watson(r, x []number) {
	for i := range 29 {
		t := num(i+1) / 29
		var value, slope number
		for j := len(x) - 1; j >= 0; j-- { // Horner's rule
			slope = slope*t + value
			value = value*t + x[j]
		}
		r[i] = slope - value*value - 1
	}
	r[29] = x[0]
	r[30] = x[1] - x[0]*x[0] - 1
}

func penaltyI(r, x []number) {
	n := len(x)
	r[n] = -0.25
	for i, t := range x {
		r[i] = sqrt(1e-5) * (t - 1)
		r[n] += t * t
	}
}

func penaltyII(r, x []number) {
	n := len(x)
	r[0] = x[0] - 0.2
	for i := 1; i < n; i++ {
		y := exp(num(i+1)/10) + exp(num(i)/10)
		r[i] = sqrt(1e-5) * (exp(x[i]/10) + exp(x[i-1]/10) - y)
		r[n+i-1] = sqrt(1e-5) * (exp(x[i]/10) - exp(-0.1))
	}
	r[2*n-1] = -1
	for j, t := range x {
		r[2*n-1] += num(n-j) * t * t
	}
}

func variablyDimensioned(r, x []number) {
	n := len(x)
	for j, t := range x {
		r[j] = t - 1
		r[n] += num(j+1) * (t - 1)
	}
	r[n+1] = square(r[n])
}

func trigonometric(r, x []number) {
	shared := num(len(x))
	for _, t := range x {
		shared -= cos(t)
	}
	for i, t := range x {
		r[i] = shared + num(i+1)*(1-cos(t)) - sin(t)
	}
}

func brownAlmostLinear(r, x []number) {
	n := len(x)
	shared := sum(x) - num(n+1)
	product := number(1)
	for i, t := range x {
		r[i] = t + shared
		product *= t
	}
	r[n-1] = product - 1
}

func boundaryValue(r, x []number) {
	h := 1 / num(len(x)+1)
	for i := range x {
		before, after := neighbours(x, i)
		u := x[i] + num(i+1)*h + 1
		r[i] = 2*x[i] - before - after + h*h*u*u*u/2
	}
}

func integralEquation(r, x []number) {
	h := 1 / num(len(x)+1)
	for i := range x {
		r[i] = x[i]
		for j := range x {
			earlier := num(min(i, j)+1) * h
			later := num(max(i, j)+1) * h
			u := x[j] + num(j+1)*h + 1
			r[i] += h * earlier * (1 - later) * u * u * u / 2
		}
	}
}

func broydenTridiagonal(r, x []number) {
	for i, t := range x {
		before, after := neighbours(x, i)
		r[i] = (3-2*t)*t - before - 2*after + 1
	}
}

func broydenBanded(r, x []number) {
	for i, t := range x {
		r[i] = t*(2+5*t*t) + 1
		for j := max(0, i-5); j <= min(len(x)-1, i+1); j++ {
			if j != i {
				r[i] -= x[j] * (1 + x[j])
			}
		}
	}
}

func linearFullRank(r, x []number) {
	copy(r, x)
	for i := range r {
		r[i] -= 2*sum(x)/num(len(r)) + 1
	}
}

func linearRank1(r, x []number) {
	for i := range r {
		r[i] = -1
		for j, t := range x {
			r[i] += num((i+1)*(j+1)) * t
		}
	}
}

func linearRank1WithZeros(r, x []number) {
	for i := range r {
		r[i] = -1
	}
	for i := 1; i < len(r)-1; i++ {
		for j := 1; j < len(x)-1; j++ {
			r[i] += num(i*(j+1)) * x[j]
		}
	}
}

// chebyquad compares the mean over x of each Chebyshev polynomial on [0, 1] with its integral.
func chebyquad(r, x []number) {
	for _, t := range x {
		u := 2*t - 1
		previous, current := number(1), u
		for i := range r {
			r[i] += current / num(len(x))
			previous, current = current, 2*u*current-previous
		}
	}
	for degree := 2; degree <= len(r); degree += 2 {
		r[degree-1] += 1 / num(degree*degree-1)
	}
}
