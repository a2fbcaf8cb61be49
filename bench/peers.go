package main

import (
	_ "embed"
	"encoding/binary"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"gonum.org/v1/gonum/mat"
)

//go:embed peers.py
var peersScript string

// A peer's answer is a vector, which is checked here by the same code as gdkit's.
type peer struct {
	Name    string
	Seconds float64
	Answer  []float64
}

var limit = flag.Duration("limit", time.Minute, "the longest that a peer may take over one fit")

// peers adds a row for each peer that does the task, with what check says of its answer.
func (c *comparison) peers(task string, d data, settings map[string]any, check func(answer []float64) string) {
	for _, p := range ask(task, d, settings) {
		if len(p.Answer) > 0 {
			c.row(p.Name, time.Duration(p.Seconds*1e9), check(p.Answer))
		} else {
			fmt.Printf("|  | %s | over %v | over %.0f | stopped |\n", p.Name, *limit, math.Floor(float64(*limit)/float64(c.ours)))
		}
	}
}

// ask has Python do a task on the data. It gets one line of JSON, and then y and X as bytes: a sparse X as row, column and value.
func ask(task string, d data, settings map[string]any) (results []peer) {
	if *python == "" {
		return nil
	}
	numbers := slices.Clone(d.Y)
	entries, sparse := d.X.(mat.NonZeroDoer)
	if sparse {
		entries.DoNonZero(func(i, j int, v float64) { numbers = append(numbers, float64(i), float64(j), v) })
	} else {
		numbers = append(numbers, d.X.(*mat.Dense).RawMatrix().Data...)
	}
	settings["task"], settings["budget"], settings["sparse"] = task, budget().Seconds(), sparse
	settings["limit"] = limit.Seconds()
	settings["rows"], settings["columns"] = d.X.Dims()
	input := must(binary.Append(nil, binary.LittleEndian, numbers))
	settings["bytes"] = len(input)
	requests, answers := interpreter()
	must(requests.Write(slices.Concat(must(json.Marshal(settings)), []byte("\n"), input)))
	if err := answers.Decode(&results); err != nil {
		log.Fatal("Python gave no answer: ", err)
	}
	return results
}

// interpreter starts Python once, since skglm takes many seconds to compile itself. It ends when its input does.
var interpreter = sync.OnceValues(func() (io.Writer, *json.Decoder) {
	cmd := exec.Command(*python, "-c", peersScript)
	// OpenBLAS is left to pick the best kernel for the processor.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "OPENBLAS_") })
	requests, answers := must(cmd.StdinPipe()), must(cmd.StdoutPipe())
	cmd.Stderr = os.Stderr
	if err := cmd.Start(); err != nil {
		log.Fatal(err)
	}
	return requests, json.NewDecoder(answers)
})
