// Command bench times gdkit beside gonum, and through peers.py beside NumPy,
// scikit-learn, skglm and celer, on the same data. It also counts the
// problems that the defaults of gdkit and of SciPy solve. bench/run sets it up.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"runtime/pprof"
	"strings"
)

const allParts = "gradient lasso logistic path svm small sparse sparse-logistic validation sgd " +
	"steps reader scipy"

var (
	quick   = flag.Bool("quick", false, "use tiny sizes, only to see that everything runs")
	python  = flag.String("python", "", "the Python that has the peers; without it they are left out")
	only    = flag.String("only", allParts, "which parts to run")
	profile = flag.String("cpuprofile", "", "write a CPU profile to this file")
)

func main() {
	flag.Parse()
	if *profile != "" {
		exitOn(pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	parts := map[string]func(){
		"gradient":        benchGradient,
		"lasso":           benchLasso,
		"logistic":        func() { benchLogistic(1) },
		"path":            func() { benchLogistic(size(100)) },
		"svm":             benchSVM,
		"sparse":          func() { benchSparse(false) },
		"sparse-logistic": func() { benchSparse(true) },
		"small":           benchSmallSparse,
		"validation":      benchCrossValidation,
		"sgd":             benchSGD,
		"steps":           benchSteps,
		"reader":          benchReader,
		"scipy":           benchSciPy,
	}
	if *only != "scipy" { // that part times nothing, and prints a table of its own
		fmt.Printf("%s on %d threads. Times are medians; a ratio above 1 is in gdkit's favour.\n\n",
			runtime.Version(), runtime.GOMAXPROCS(0))
		fmt.Println("| Work | Solver | Time | Ratio | Check |\n|---|---|--:|--:|---|")
	}
	for name := range strings.FieldsSeq(*only) {
		if parts[name] == nil {
			log.Fatalf("there is no part called %q", name)
		}
		parts[name]()
	}
}

func exitOn(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	exitOn(err)
	return value
}

// size returns n, or much less in a quick run.
func size(n int) int {
	if *quick {
		return max(n/1000, min(n, 70))
	}
	return n
}
