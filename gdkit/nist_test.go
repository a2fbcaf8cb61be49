package gdkit_test

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

type nistModel func(b, x vec) float64

func nistModels() map[string]nistModel {
	exp, pow := math.Exp, math.Pow
	rise := func(b, x vec) float64 { return b[0] * (1 - exp(-b[1]*x[0])) }
	chwirut := func(b, x vec) float64 { return exp(-b[0]*x[0]) / (b[1] + b[2]*x[0]) }
	gauss := func(b, x vec) float64 {
		return b[0]*exp(-b[1]*x[0]) + b[2]*exp(-pow((x[0]-b[3])/b[4], 2)) + b[5]*exp(-pow((x[0]-b[6])/b[7], 2))
	}
	lanczos := func(b, x vec) float64 { return b[0]*exp(-b[1]*x[0]) + b[2]*exp(-b[3]*x[0]) + b[4]*exp(-b[5]*x[0]) }
	rational := func(b, x vec) float64 {
		top, bottom, degree := b[0], 1.0, len(b)/2
		for k := 1; k <= degree; k++ {
			top, bottom = top+b[k]*pow(x[0], float64(k)), bottom+b[degree+k]*pow(x[0], float64(k))
		}
		return top / bottom
	}
	return map[string]nistModel{
		"BoxBOD": rise, "Misra1a": rise, "Chwirut1": chwirut, "Chwirut2": chwirut, "Gauss1": gauss, "Gauss2": gauss, "Gauss3": gauss,
		"Lanczos1": lanczos, "Lanczos2": lanczos, "Lanczos3": lanczos, "Hahn1": rational, "Kirby2": rational, "Thurber": rational,
		"Bennett5": func(b, x vec) float64 { return b[0] * pow(b[1]+x[0], -1/b[2]) },
		"DanWood":  func(b, x vec) float64 { return b[0] * pow(x[0], b[1]) },
		"ENSO": func(b, x vec) float64 {
			wave := func(period, c, s float64) float64 {
				return c*math.Cos(2*math.Pi*x[0]/period) + s*math.Sin(2*math.Pi*x[0]/period)
			}
			return b[0] + wave(12, b[1], b[2]) + wave(b[3], b[4], b[5]) + wave(b[6], b[7], b[8])
		},
		"Eckerle4": func(b, x vec) float64 { return b[0] / b[1] * exp(-0.5*pow((x[0]-b[2])/b[1], 2)) },
		"MGH09":    func(b, x vec) float64 { return b[0] * x[0] * (x[0] + b[1]) / (x[0]*x[0] + x[0]*b[2] + b[3]) },
		"MGH10":    func(b, x vec) float64 { return b[0] * exp(b[1]/(x[0]+b[2])) },
		"MGH17":    func(b, x vec) float64 { return b[0] + b[1]*exp(-x[0]*b[3]) + b[2]*exp(-x[0]*b[4]) },
		"Misra1b":  func(b, x vec) float64 { return b[0] * (1 - pow(1+b[1]*x[0]/2, -2)) },
		"Misra1c":  func(b, x vec) float64 { return b[0] * (1 - pow(1+2*b[1]*x[0], -0.5)) },
		"Misra1d":  func(b, x vec) float64 { return b[0] * b[1] * x[0] / (1 + b[1]*x[0]) },
		"Nelson":   func(b, x vec) float64 { return b[0] - b[1]*x[0]*exp(-b[2]*x[1]) },
		"Rat42":    func(b, x vec) float64 { return b[0] / (1 + exp(b[1]-b[2]*x[0])) },
		"Rat43":    func(b, x vec) float64 { return b[0] / pow(1+exp(b[1]-b[2]*x[0]), 1/b[3]) },
		"Roszman1": func(b, x vec) float64 { return b[0] - b[1]*x[0] - math.Atan(b[2]/(x[0]-b[3]))/math.Pi },
	}
}

// readNIST returns the two starts and the certified values with their standard deviations, and the rows of data with y first.
func readNIST(t *testing.T, name string) (parameters [4]vec, rows []vec) {
	file := gdkit.Must(os.ReadFile(testenv.ReferenceData(t, "nist", name+".dat")))
	for i, line := range strings.Split(string(file), "\n") {
		fields := strings.Fields(line)
		if i >= 60 && len(fields) > 0 {
			var row vec
			for _, field := range fields {
				row = append(row, gdkit.Must(strconv.ParseFloat(field, 64)))
			}
			rows = append(rows, row)
		} else if i >= 40 && len(fields) == 6 && fields[1] == "=" {
			for k := range parameters {
				parameters[k] = append(parameters[k], gdkit.Must(strconv.ParseFloat(fields[2+k], 64)))
			}
		}
	}
	return parameters, rows
}

func nistProblem(t *testing.T, name string, model nistModel) (*objective.Function, [4]vec) {
	parameters, rows := readNIST(t, name)
	return objective.Residuals(len(rows), func(dst, b vec) {
		for i, row := range rows {
			if dst[i] = model(b, row[1:]) - row[0]; name == "Nelson" {
				dst[i] = model(b, row[1:]) - math.Log(row[0])
			}
		}
	}), parameters
}

func TestStandardErrorsOnNIST(t *testing.T) {
	for name, model := range nistModels() {
		f, parameters := nistProblem(t, name, model)
		e, digits := gdkit.Must(objective.StandardErrors(f, minimize(t, f, parameters[1], gdkit.LevenbergMarquardt{}).Last())), 99.0
		for j, certified := range parameters[3] {
			digits = min(digits, -math.Log10(math.Abs(e.StdErr[j]/certified-1)))
		}
		want := 5.0
		if name == "Lanczos1" { // its residuals are 1e-13 of its data, so a float64 leaves them three digits
			want = 2
		}
		if t.Logf("%s: %.1f digits", name, digits); !(digits >= want) || strings.Contains(e.String(), "not a minimiser") {
			t.Errorf("%s: %.1f digits of\n%v", name, digits, e)
		}
	}
}

func TestLevenbergMarquardtOnNIST(t *testing.T) {
	runs, six, converged, fewest := 0, 0, 0, 99.0
	for name, model := range nistModels() {
		f, parameters := nistProblem(t, name, model)
		for k, start := range parameters[:2] {
			run, digits := minimize(t, f, start, gdkit.LevenbergMarquardt{}), 99.0
			for j, b := range run.Last() {
				digits = min(digits, -math.Log10(math.Abs(b/parameters[2][j]-1)))
			}
			if runs, fewest = runs+1, min(fewest, digits); digits >= 6 {
				six++
			}
			if run.Converged() {
				converged++
			}
			if !(digits >= 4) || !run.Converged() {
				t.Errorf("%s from start %d: %.1f digits; %v", name, k+1, digits, run)
			}
		}
	}
	t.Logf("%d runs, %d converged, %d with 6 digits; the fewest is %.1f", runs, converged, six, fewest)
	if runs != 54 || six < 50 {
		t.Errorf("%d of %d runs reach 6 digits", six, runs)
	}
}
