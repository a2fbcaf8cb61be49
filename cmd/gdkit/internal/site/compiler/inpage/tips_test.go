package inpage

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// The messages come from the real compiler, so the test fails if Go rewords one that a tip needs.
func TestAHabitFromPythonGetsATip(t *testing.T) {
	for code, tip := range map[string]string{
		"x = x**2":                "no operator for a power",
		"x = x^2":                 "no operator for a power",
		"while x > 1 {}":          "no while",
		"if x > 1 and x < 2 {}":   "&&",
		"if x<-x {}":              "put a space",
		"x = sign(x)":             "no sign function",
		"x = abs(x)":              "math.Abs",
		"x /= len(w)":             "float64(n)",
		"w = x * w":               "no arithmetic",
		"w = w - w":               "no arithmetic",
		"x = y // while in doubt": "undefined: y$",
	} {
		r, plan := begin("func f(x float64, w []float64) {\n" + code + "\n}")
		fault := plan.Fault
		if fault == nil {
			source := plan.Processes[0].Texts["/cell/main.go"]
			source = strings.NewReplacer(`"flag"`, "", "flag.Parse()", "").Replace(source)
			file := filepath.Join(t.TempDir(), "cell", "main.go")
			testenv.WriteFile(t, file, source)
			messages, _ := exec.Command("go", "tool", "compile", "-o", file+".o", file).CombinedOutput()
			r.Write("stdout", messages)
			fault = r.End(Exit{Code: 1}).Fault
		}
		if said := fmt.Sprint(fault.Error) + "$"; !strings.Contains(said, tip) {
			t.Errorf("%s is told: %s", code, said)
		}
	}
}
