package scene

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/gdkit"
)

func TestAShortFormulaTakesAllItsSteps(t *testing.T) {
	const rest = "start=-1.2,1&steps=2000&m=exact"
	for _, link := range []string{typed("(1-x)^2 + 100(y-x^2)^2", rest), "f=rosenbrock&" + rest} {
		if result := sceneOf(t, link).Results[0]; len(result.Errors.values()) != 2001 {
			t.Errorf("%s: %s", link, result.Sentence)
		}
	}
}

func TestALongFormulaIsCutShortByACount(t *testing.T) {
	long := "(1-x)^2 + 100(y-x^2)^2" + strings.Repeat("+0x", 300)
	link := typed(long, "start=-1.2,1&steps=2000&m=exact")
	first, second := sceneOf(t, link), sceneOf(t, link)
	sentence := first.Results[0].Sentence
	if !strings.Contains(sentence, "evaluations was reached") || !reflect.DeepEqual(first, second) {
		t.Errorf("one scene says %q, and the next %q", sentence, second.Results[0].Sentence)
	}

	state, f, _ := readLink(link)
	run := gdkit.Must(f.minimize(state.Start, gdkit.Descent{Step: gdkit.Exact{}}, state.Steps))
	values, grads := run.Evaluations()
	if limit := f.maxEvaluations(); math.Abs(float64(values+grads-limit)) > 5 {
		t.Errorf("the run computed %d values and %d gradients, for a limit of %d", values, grads, limit)
	}
}
