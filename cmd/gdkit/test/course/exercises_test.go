package course

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func starters(n *nbformat.Notebook) []*nbformat.Cell {
	return slices.DeleteFunc(slices.Clone(n.Cells), func(c *nbformat.Cell) bool {
		return !c.Runs() || !c.Tagged(nbformat.Exercise)
	})
}

func between(n *nbformat.Notebook, first, last string) bool {
	return n.Name()[:2] >= first && n.Name()[:2] <= last
}

// usesFunction begins the part of a starter that uses the student's function once it is correct.
const usesFunction = "\nif course."

// countProofs counts the exercises in prose that have a second hint and a solution.
func countProofs(n *nbformat.Notebook) (proofs int) {
	for i, cell := range n.Cells {
		isProse := cell.Type == "markdown" && cell.Tagged(nbformat.Exercise)
		hasHints := strings.Contains(string(cell.Source), "<summary>Hint 2")
		if isProse && hasHints && n.Cells[i+1].Tagged(nbformat.Solution) {
			proofs++
		}
	}
	return proofs
}

func TestTheExercisesAreAllThere(t *testing.T) {
	eachNotebook(t, func(t *testing.T, n *nbformat.Notebook) {
		solved := solutions.Of(n)
		functions := 0
		for _, cell := range starters(n) {
			functions += strings.Count(string(cell.Source), usesFunction)
			if solved[cell] == "" {
				t.Errorf("cell %d has no solution", cell.Number)
			}
		}
		if others := len(solved) - functions; between(n, "01", "14") && others != 2 {
			t.Errorf("it has %d exercises beside its functions, want 2", others)
		}
		if between(n, "01", "12") && functions == 0 {
			t.Error("it has no function for the student to write and then use")
		}
		if strings.Contains("01 02 06 07", n.Name()[:2]) && countProofs(n) == 0 {
			t.Error("it has no proof")
		}
	})
}

func TestNothingIsGivenAwayBeforeAnAttempt(t *testing.T) {
	eachNotebook(t, func(t *testing.T, stored *nbformat.Notebook) {
		for i, cell := range solutions.Folded(stored.Cells) {
			if was := stored.Cells[i]; cell.Type != was.Type || cell.Source != was.Source {
				t.Fatalf("Jupyter would run or show the solution in cell %d", was.Number)
			}
		}
		n := fresh(t, stored.Name())
		for _, cell := range n.Cells {
			if shown := plain(cell); strings.Contains(shown, "correct: ") || strings.Contains(shown, "Hint") {
				t.Errorf("untouched, cell %d shows %s", cell.Number, shown)
			}
		}
		for _, cell := range starters(n) {
			if !strings.HasPrefix(plain(cell), "not yet: ") ||
				strings.Contains(string(cell.Source), "show.Exercise") {
				t.Errorf("cell %d holds its hint, or answers %s", cell.Number, plain(cell))
			}
		}
	})
}

// afterCheck tests, for each check, what its cell goes on to show with the student's function.
// The figures are closed forms, optima that other solvers found, or bounds that a wrong use
// would miss.
var afterCheck = map[string]func(o output){
	"CheckChordSearch": func(o output) {
		o.has("(1 − w)²: no", "1 − w): no", "exp(−w)): no", "1/(1 + exp(w)) is not convex")
	},
	"CheckHinge":   func(o output) { o.near(25, 25, 569) }, // always guessing benign gets 212 wrong
	"CheckDescent": func(o output) { o.has("your descent: 31 points") },
	"CheckArmijo": func(o output) {
		o.from("your rule").near(1e-3, 0, math.Ln2-logisticMinimum, 30, 0)
	},
	"CheckRisk": func(o output) {
		o.near(1, diabetesVariance, diabetesVariance-2*45*lassoLambdaMax/442+45*45)
	},
	"CheckRiskGradient": func(o output) {
		for j, name := range lassoColumns {
			o.row(name).near(0.006, lassoOptima[len(lassoOptima)-1].w[j])
		}
	},
	"CheckLemma17": func(o output) {
		if chain := o.from("\n").numbers(); len(chain) != 3 || chain[0] <= 0 || !slices.IsSorted(chain) {
			o.t.Errorf("the chain of Note 19 is %v", chain)
		}
	},
	"CheckPlan": func(o output) {
		const factor = (ridgeL - 0.1) / (ridgeL + 0.1)
		steps := math.Ceil(math.Log(2e-6/(ridgeL*2500)) / (2 * math.Log(factor)))
		o.row("1e-6").near(1e-3, 2/(ridgeL+0.1), steps, 0)
	},
	"CheckStepsToZero":   func(o output) { o.near(0, 5, 1, 5+16*5, 2, 5+16*85, 3, 5+16*1365, 4) },
	"CheckSoftThreshold": func(o output) { o.row("yours").near(0.006, lassoOptima[1].w...) },
	"CheckProximalStep":  func(o output) { o.from("(").near(0.01, lassoOptima[1].w...) },
	"CheckHeavyBall":     func(o output) { o.from("your heavy ball").from(" to ").near(1e-9, 200, 0) },
	"CheckNesterov": func(o output) {
		const bound = 2 * 8.05 * 66 * 66 / (201 * 201) // 2LB²/(T + 1)²
		o.from("your Nesterov").from(" to ").near(bound, 200, 0)
	},
	"CheckSGDStep":    func(o output) { o.near(10, 142, 142) },
	"CheckNewtonStep": func(o output) { o.row("step 8:").near(1e-7, logisticMinimum, 0) },
}

const (
	logisticMinimum  = 0.1024166
	diabetesVariance = 5929.88
	ridgeL           = 2*lassoL/442 + 0.1
)

var exerciseCheck = regexp.MustCompile(`course\.(Check\w+)`)

func TestEverySolutionIsCorrect(t *testing.T) {
	testenv.Long(t)
	eachNotebook(t, func(t *testing.T, stored *nbformat.Notebook) {
		fresh(t, stored.Name()) // first, since only one run at a time can use the cached programs
		n := readNotebook(t, stored.Path)
		solutions.Paste(n)
		if err := runWithCache(n); err != nil {
			t.Fatal(err)
		}
		if err := solutions.Verify(n); err != nil {
			t.Error(err)
		}
		for _, cell := range starters(n) {
			if strings.Contains(string(cell.Source), usesFunction) {
				check := exerciseCheck.FindStringSubmatch(string(cell.Source))[1]
				afterVerdict := plain(&nbformat.Cell{Outputs: cell.Outputs[1:]})
				afterCheck[check](output{t, afterVerdict})
			}
		}
	})
}
