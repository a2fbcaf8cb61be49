package problems

// These are the problems of MGH that fit a curve to a table of data.

var bardData = []number{
	0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39,
}

func bard(r, x []number) {
	for i, y := range bardData {
		u, v := i+1, 15-i
		r[i] = y - x[0] - num(u)/(num(v)*x[1]+num(min(u, v))*x[2])
	}
}

var gaussianData = []number{
	0.0009, 0.0044, 0.0175, 0.0540, 0.1295, 0.2420, 0.3521, 0.3989,
	0.3521, 0.2420, 0.1295, 0.0540, 0.0175, 0.0044, 0.0009,
}

func gaussian(r, x []number) {
	for i, y := range gaussianData {
		t := num(7-i) / 2
		r[i] = x[0]*exp(-x[1]*square(t-x[2])/2) - y
	}
}

var meyerData = []number{
	34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744,
	8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872,
}

func meyer(r, x []number) {
	for i, y := range meyerData {
		t := num(50 + 5*i)
		r[i] = x[0]*exp(x[1]/(t+x[2])) - y
	}
}

var (
	kowalikInputs = []number{4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625}
	kowalikData   = []number{
		0.1957, 0.1947, 0.1735, 0.1600, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246,
	}
)

func kowalikOsborne(r, x []number) {
	for i, u := range kowalikInputs {
		r[i] = kowalikData[i] - x[0]*(u*u+u*x[1])/(u*u+u*x[2]+x[3])
	}
}

var osborne1Data = []number{
	0.844, 0.908, 0.932, 0.936, 0.925, 0.908, 0.881, 0.850, 0.818, 0.784, 0.751,
	0.718, 0.685, 0.658, 0.628, 0.603, 0.580, 0.558, 0.538, 0.522, 0.506, 0.490,
	0.478, 0.467, 0.457, 0.448, 0.438, 0.431, 0.424, 0.420, 0.414, 0.411, 0.406,
}

func osborne1(r, x []number) {
	for i, y := range osborne1Data {
		t := num(10 * i)
		r[i] = y - x[0] - x[1]*exp(-t*x[3]) - x[2]*exp(-t*x[4])
	}
}

var osborne2Data = []number{
	1.366, 1.191, 1.112, 1.013, 0.991, 0.885, 0.831, 0.847, 0.786, 0.725, 0.746, 0.679, 0.608,
	0.655, 0.616, 0.606, 0.602, 0.626, 0.651, 0.724, 0.649, 0.649, 0.694, 0.644, 0.624, 0.661,
	0.612, 0.558, 0.533, 0.495, 0.500, 0.423, 0.395, 0.375, 0.372, 0.391, 0.396, 0.405, 0.428,
	0.429, 0.523, 0.562, 0.607, 0.653, 0.672, 0.708, 0.633, 0.668, 0.645, 0.632, 0.591, 0.559,
	0.597, 0.625, 0.739, 0.710, 0.729, 0.720, 0.636, 0.581, 0.428, 0.292, 0.162, 0.098, 0.054,
}

func osborne2(r, x []number) {
	for i, y := range osborne2Data {
		t := num(i) / 10
		r[i] = y - x[0]*exp(-t*x[4])
		for peak := range 3 {
			r[i] -= x[1+peak] * exp(-square(t-x[8+peak])*x[5+peak])
		}
	}
}
