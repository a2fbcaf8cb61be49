package gdkit_test

import (
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/gdkit"
)

type vec = []float64

func minimize(
	t testing.TB, f gdkit.Objective, w0 vec, m gdkit.Method, opts ...gdkit.Option,
) *gdkit.Run {
	t.Helper()
	run, err := gdkit.Minimize(f, w0, m, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// minimizeUpTo runs until the convergence test is met, or for that many steps.
func minimizeUpTo(t testing.TB, steps int, f gdkit.Objective, w0 vec, m gdkit.Method) *gdkit.Run {
	t.Helper()
	return minimize(t, f, w0, m, gdkit.UntilConverged(), gdkit.MaxSteps(steps))
}

func constant(eta float64) gdkit.Descent { return gdkit.Descent{Step: gdkit.Constant(eta)} }

func near(t testing.TB, what string, got, want vec, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || floats.HasNaN(got) || floats.Distance(got, want, 2) > tolerance {
		t.Errorf("%s = %v, want %v within %g", what, got, want, tolerance)
	}
}

func ends(t testing.TB, run *gdkit.Run, status gdkit.Status, words string) {
	t.Helper()
	if run.Status() != status || !strings.Contains(run.Reason(), words) {
		t.Errorf("%s ended with %q; want %v and %q", run.Name(), run.Reason(), status, words)
	}
}

func errorMentions(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an error with %q", err, words)
	}
}

func firstCoordinates(run *gdkit.Run) (xs vec) {
	for step := range run.All() {
		xs = append(xs, step.W[0])
	}
	return xs
}

// sweepSize returns how many of a sweep's n cases to run. Only the long tests run them all.
func sweepSize(n uint64) uint64 {
	switch {
	case testing.Short():
		return max(n/30, min(n, 4))
	case os.Getenv("GDKIT_LONG_TESTS") == "":
		return max(n/10, min(n, 10))
	}
	return n
}
