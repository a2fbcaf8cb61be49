package course

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
)

func starters(n *nbformat.Notebook) []*nbformat.Cell {
	return slices.DeleteFunc(slices.Clone(n.Cells), func(c *nbformat.Cell) bool { return !c.Runs() || !c.Tagged(nbformat.Exercise) })
}

func between(n *nbformat.Notebook, first, last string) bool {
	return n.Name()[:2] >= first && n.Name()[:2] <= last
}

func TestTheExercisesAreAllThere(t *testing.T) {
	eachNotebook(t, func(t *testing.T, n *nbformat.Notebook) {
		solved, written, proofs := solutions.Of(n), 0, 0
		for _, cell := range starters(n) {
			if written += strings.Count(string(cell.Source), "\nif course."); solved[cell] == "" {
				t.Errorf("cell %d has no solution", cell.Number)
			}
		}
		for i, cell := range n.Cells {
			if cell.Type == "markdown" && cell.Tagged(nbformat.Exercise) && strings.Contains(string(cell.Source), "<summary>Hint 2") && n.Cells[i+1].Tagged(nbformat.Solution) {
				proofs++
			}
		}
		if between(n, "01", "14") && len(solved)-written != 2 || between(n, "01", "12") && written == 0 || strings.Contains("01 02 06 07", n.Name()[:2]) && proofs == 0 {
			t.Errorf("it has %d exercises, %d of them functions that are put to work, and %d proofs", len(solved), written, proofs)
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
			if !strings.HasPrefix(plain(cell), "not yet: ") || strings.Contains(string(cell.Source), "show.Exercise") {
				t.Errorf("cell %d holds its hint, or answers %s", cell.Number, plain(cell))
			}
		}
	})
}

// What each function goes on to show. The figures are closed forms, optima that other solvers found, or bounds that a wrong use would miss.
var putToWork = map[string]func(o output){
	"CheckChordSearch": func(o output) {
		o.has("(1 − w)²: no", "1 − w): no", "exp(−w)): no", "1/(1 + exp(w)) is not convex")
	},
	"CheckHinge":   func(o output) { o.near(25, 25, 569) }, // always guessing benign misjudges 212
	"CheckDescent": func(o output) { o.has("your descent: 31 points") },
	"CheckArmijo":  func(o output) { o.from("your rule").near(1e-3, 0, math.Ln2-logisticMinimum, 30, 0) },
	"CheckRisk":    func(o output) { o.near(1, diabetesVariance, diabetesVariance-2*45*lassoLambdaMax/442+45*45) },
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
		o.row("1e-6").near(1e-3, 2/(ridgeL+0.1), math.Ceil(math.Log(2e-6/(ridgeL*2500))/(2*math.Log((ridgeL-0.1)/(ridgeL+0.1)))), 0)
	},
	"CheckStepsToZero":   func(o output) { o.near(0, 5, 1, 5+16*5, 2, 5+16*85, 3, 5+16*1365, 4) },
	"CheckSoftThreshold": func(o output) { o.row("yours").near(0.006, lassoOptima[1].w...) },
	"CheckProximalStep":  func(o output) { o.from("(").near(0.01, lassoOptima[1].w...) },
	"CheckHeavyBall":     func(o output) { o.from("your heavy ball").from(" to ").near(1e-9, 200, 0) },
	"CheckNesterov":      func(o output) { o.from("your Nesterov").from(" to ").near(2*8.05*66*66/(201*201), 200, 0) }, // 2LB²/(T + 1)²
	"CheckSGDStep":       func(o output) { o.near(10, 142, 142) },
	"CheckNewtonStep":    func(o output) { o.row("step 8:").near(1e-7, logisticMinimum, 0) },
}

const logisticMinimum, diabetesVariance, ridgeL = 0.1024166, 5929.88, 2*lassoL/442 + 0.1

var exerciseCheck = regexp.MustCompile(`course\.(Check\w+)`)

func TestEverySolutionIsCorrectAndGoesToWork(t *testing.T) {
	eachNotebook(t, func(t *testing.T, stored *nbformat.Notebook) {
		fresh(t, stored.Name()) // so that the two runs do not vie for the kept programs
		n, err := nbformat.Read(filepath.Join(root, "notebooks", stored.Name()+".ipynb"))
		if err != nil {
			t.Fatal(err)
		}
		solutions.Paste(n)
		if err := runAgainstTheLibrary(n); err != nil {
			t.Fatal(err)
		}
		if err := solutions.Verify(n); err != nil {
			t.Error(err)
		}
		for _, cell := range starters(n) {
			if strings.Contains(string(cell.Source), "\nif course.") {
				putToWork[exerciseCheck.FindStringSubmatch(string(cell.Source))[1]](output{t, plain(&nbformat.Cell{Outputs: cell.Outputs[1:]})})
			}
		}
	})
}
