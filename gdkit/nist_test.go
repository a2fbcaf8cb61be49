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
		return b[0]*exp(-b[1]*x[0]) +
			b[2]*exp(-pow((x[0]-b[3])/b[4], 2)) +
			b[5]*exp(-pow((x[0]-b[6])/b[7], 2))
	}
	lanczos := func(b, x vec) float64 {
		return b[0]*exp(-b[1]*x[0]) + b[2]*exp(-b[3]*x[0]) + b[4]*exp(-b[5]*x[0])
	}
	rational := func(b, x vec) float64 {
		degree := len(b) / 2
		numerator, denominator := b[0], 1.0
		for k := 1; k <= degree; k++ {
			numerator += b[k] * pow(x[0], float64(k))
			denominator += b[degree+k] * pow(x[0], float64(k))
		}
		return numerator / denominator
	}
	return map[string]nistModel{
		"BoxBOD": rise, "Misra1a": rise,
		"Chwirut1": chwirut, "Chwirut2": chwirut,
		"Gauss1": gauss, "Gauss2": gauss, "Gauss3": gauss,
		"Lanczos1": lanczos, "Lanczos2": lanczos, "Lanczos3": lanczos,
		"Hahn1": rational, "Kirby2": rational, "Thurber": rational,
		"Bennett5": func(b, x vec) float64 { return b[0] * pow(b[1]+x[0], -1/b[2]) },
		"DanWood":  func(b, x vec) float64 { return b[0] * pow(x[0], b[1]) },
		"ENSO": func(b, x vec) float64 {
			wave := func(period, c, s float64) float64 {
				return c*math.Cos(2*math.Pi*x[0]/period) + s*math.Sin(2*math.Pi*x[0]/period)
			}
			return b[0] + wave(12, b[1], b[2]) + wave(b[3], b[4], b[5]) + wave(b[6], b[7], b[8])
		},
		"Eckerle4": func(b, x vec) float64 { return b[0] / b[1] * exp(-0.5*pow((x[0]-b[2])/b[1], 2)) },
		"MGH09": func(b, x vec) float64 {
			return b[0] * x[0] * (x[0] + b[1]) / (x[0]*x[0] + x[0]*b[2] + b[3])
		},
		"MGH10":   func(b, x vec) float64 { return b[0] * exp(b[1]/(x[0]+b[2])) },
		"MGH17":   func(b, x vec) float64 { return b[0] + b[1]*exp(-x[0]*b[3]) + b[2]*exp(-x[0]*b[4]) },
		"Misra1b": func(b, x vec) float64 { return b[0] * (1 - pow(1+b[1]*x[0]/2, -2)) },
		"Misra1c": func(b, x vec) float64 { return b[0] * (1 - pow(1+2*b[1]*x[0], -0.5)) },
		"Misra1d": func(b, x vec) float64 { return b[0] * b[1] * x[0] / (1 + b[1]*x[0]) },
		"Nelson":  func(b, x vec) float64 { return b[0] - b[1]*x[0]*exp(-b[2]*x[1]) },
		"Rat42":   func(b, x vec) float64 { return b[0] / (1 + exp(b[1]-b[2]*x[0])) },
		"Rat43":   func(b, x vec) float64 { return b[0] / pow(1+exp(b[1]-b[2]*x[0]), 1/b[3]) },
		"Roszman1": func(b, x vec) float64 {
			return b[0] - b[1]*x[0] - math.Atan(b[2]/(x[0]-b[3]))/math.Pi
		},
	}
}

// A nistFile is one of NIST's problems, with its certified answer.
type nistFile struct {
	starts                [2]vec
	certified, deviations vec
	rows                  []vec // each begins with y
}

func readNIST(t *testing.T, name string) (file nistFile) {
	numbers := func(fields []string) (row vec) {
		for _, field := range fields {
			row = append(row, gdkit.Must(strconv.ParseFloat(field, 64)))
		}
		return row
	}
	content := gdkit.Must(os.ReadFile(testenv.ReferenceData(t, "nist", name+".dat")))
	for i, line := range strings.Split(string(content), "\n") {
		fields := strings.Fields(line)
		if i >= 60 && len(fields) > 0 {
			file.rows = append(file.rows, numbers(fields))
		} else if i >= 40 && len(fields) == 6 && fields[1] == "=" {
			parameter := numbers(fields[2:])
			file.starts[0] = append(file.starts[0], parameter[0])
			file.starts[1] = append(file.starts[1], parameter[1])
			file.certified = append(file.certified, parameter[2])
			file.deviations = append(file.deviations, parameter[3])
		}
	}
	return file
}

func nistProblem(t *testing.T, name string, model nistModel) (*objective.Function, nistFile) {
	file := readNIST(t, name)
	residuals := func(dst, b vec) {
		for i, row := range file.rows {
			y := row[0]
			if name == "Nelson" { // its model is of log y
				y = math.Log(y)
			}
			dst[i] = model(b, row[1:]) - y
		}
	}
	return objective.Residuals(len(file.rows), residuals), file
}

// correctDigits returns the fewest digits that a coordinate has right.
func correctDigits(got, certified vec) float64 {
	digits := 99.0
	for j, want := range certified {
		digits = min(digits, -math.Log10(math.Abs(got[j]/want-1)))
	}
	return digits
}

func TestStandardErrorsOnNIST(t *testing.T) {
	for name, model := range nistModels() {
		f, file := nistProblem(t, name, model)
		run := minimize(t, f, file.starts[1], gdkit.LevenbergMarquardt{})
		estimates := gdkit.Must(objective.StandardErrors(f, run.Last()))
		digits := correctDigits(estimates.StdErr, file.deviations)
		t.Logf("%s: %.1f digits", name, digits)
		want := 5.0
		if name == "Lanczos1" {
			want = 2 // its residuals are 1e-13 of its data, so a float64 leaves them three digits
		}
		if !(digits >= want) || strings.Contains(estimates.String(), "not a minimiser") {
			t.Errorf("%s: %.1f digits of\n%v", name, digits, estimates)
		}
	}
}

func TestLevenbergMarquardtOnNIST(t *testing.T) {
	var runs, converged, sixDigits int
	fewest := 99.0
	for name, model := range nistModels() {
		f, file := nistProblem(t, name, model)
		for k, start := range file.starts {
			run := minimize(t, f, start, gdkit.LevenbergMarquardt{})
			digits := correctDigits(run.Last(), file.certified)
			runs++
			fewest = min(fewest, digits)
			if digits >= 6 {
				sixDigits++
			}
			if run.Converged() {
				converged++
			}
			if !(digits >= 4) || !run.Converged() {
				t.Errorf("%s from start %d: %.1f digits; %v", name, k+1, digits, run)
			}
		}
	}
	t.Logf("%d runs, %d converged, %d with 6 digits; the fewest is %.1f",
		runs, converged, sixDigits, fewest)
	if runs != 54 || sixDigits < 50 {
		t.Errorf("%d of %d runs reach 6 digits", sixDigits, runs)
	}
}
