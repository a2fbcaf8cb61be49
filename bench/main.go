// Command bench times gdkit beside gonum, and through peers.py beside NumPy,
// scikit-learn, skglm and celer, on the same data. bench/run sets it up.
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

var (
	quick   = flag.Bool("quick", false, "use tiny sizes, only to see that everything runs")
	python  = flag.String("python", "", "the Python that has the peers; without it they are left out")
	only    = flag.String("only", "gradient lasso logistic path svm sparse validation sgd steps reader", "which parts to run")
	profile = flag.String("cpuprofile", "", "write a CPU profile to this file")
)

func main() {
	flag.Parse()
	if *profile != "" {
		if err := pprof.StartCPUProfile(must(os.Create(*profile))); err != nil {
			log.Fatal(err)
		}
		defer pprof.StopCPUProfile()
	}
	parts := map[string]func(){
		"gradient": gradients, "lasso": lassos, "logistic": func() { logistics(1) }, "path": func() { logistics(size(100)) },
		"svm": svms, "sparse": sparseModels, "validation": validations, "sgd": epochs, "steps": steps, "reader": tables,
	}
	fmt.Printf("%s on %d threads. Times are medians; a ratio above 1 is in gdkit's favour.\n\n", runtime.Version(), runtime.GOMAXPROCS(0))
	fmt.Println("| Work | Solver | Time | Ratio | Check |\n|---|---|--:|--:|---|")
	for name := range strings.FieldsSeq(*only) {
		if parts[name] == nil {
			log.Fatalf("there is no part called %q", name)
		}
		parts[name]()
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// size is n, or in a quick run much less.
func size(n int) int {
	if *quick {
		return max(n/1000, min(n, 70))
	}
	return n
}
