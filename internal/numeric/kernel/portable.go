package kernel

func dotGo(x, y []float64) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func axpyGo(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

func axpyToGo(dst, y []float64, a float64, x []float64) {
	dst, y = dst[:len(x)], y[:len(x)]
	for i, v := range x {
		dst[i] = y[i] + a*v
	}
}

func scaleGo(y []float64, a float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] = a * v
	}
}

func axpbyGo(y []float64, a float64, x []float64, b float64, z []float64) {
	y, z = y[:len(x)], z[:len(x)]
	for i, v := range x {
		y[i] = a*v + b*z[i]
	}
}

func axpyWeightedGo(y []float64, a float64, x, z []float64) {
	y, z = y[:len(x)], z[:len(x)]
	for i, v := range x {
		y[i] += a * v * z[i]
	}
}

func squaresGo(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for i, v := range x {
		sum += v * v * y[i]
	}
	return sum
}

func mulVecGo(z, x []float64, stride int, w []float64) {
	i, n := 0, len(w)
	for ; i+4 <= len(z); i += 4 {
		r0 := x[i*stride:][:n]
		r1 := x[(i+1)*stride:][:n]
		r2 := x[(i+2)*stride:][:n]
		r3 := x[(i+3)*stride:][:n]
		var s0, s1, s2, s3 float64
		for j, v := range w {
			s0 += r0[j] * v
			s1 += r1[j] * v
			s2 += r2[j] * v
			s3 += r3[j] * v
		}
		z[i], z[i+1], z[i+2], z[i+3] = s0, s1, s2, s3
	}
	for ; i < len(z); i++ {
		z[i] = Dot(w, x[i*stride:])
	}
}

func addRowsGo(g, x []float64, stride int, c []float64) {
	i, n := 0, len(g)
	for ; i+4 <= len(c); i += 4 {
		r0 := x[i*stride:][:n]
		r1 := x[(i+1)*stride:][:n]
		r2 := x[(i+2)*stride:][:n]
		r3 := x[(i+3)*stride:][:n]
		c0, c1, c2, c3 := c[i], c[i+1], c[i+2], c[i+3]
		for j := range g {
			g[j] += c0*r0[j] + c1*r1[j] + c2*r2[j] + c3*r3[j]
		}
	}
	for ; i < len(c); i++ {
		Axpy(g, c[i], x[i*stride:][:n])
	}
}

func sparseDotGo(at []int32, values, x []float64) (sum float64) {
	values = values[:len(at)]
	for k, i := range at {
		sum += values[k] * x[i]
	}
	return sum
}

func sparseDotsGo(dst []float64, start []int, at []int32, values, x []float64) {
	for j := range dst {
		from, to := start[j], start[j+1]
		dst[j] = sparseDotGo(at[from:to], values[from:to], x)
	}
}

func sparseAxpyGo(x []float64, a float64, at []int32, values []float64) {
	values = values[:len(at)]
	for k, i := range at {
		x[i] += a * values[k]
	}
}
