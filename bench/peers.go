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

var limit = flag.Duration("limit", time.Minute, "the longest that a peer may take over one fit")

// A peerResult is the time and the answer of one peer, which is a solver in Python.
type peerResult struct {
	Name    string
	Seconds float64
	Answer  []float64 // empty if the peer ran out of time
}

// A checker describes the accuracy of an answer. The same one checks gdkit and every peer.
type checker func(answer []float64) string

// peers adds a row for each peer that does the task, which is a function of peers.py.
func (c *comparison) peers(task string, d data, settings map[string]any, check checker) {
	for _, p := range runPeers(task, d, settings) {
		if len(p.Answer) == 0 {
			ratio := math.Floor(float64(*limit) / float64(c.baseline))
			fmt.Printf("|  | %s | over %v | over %.0f | stopped |\n", p.Name, *limit, ratio)
			continue
		}
		c.row(p.Name, time.Duration(p.Seconds*1e9), check(p.Answer))
	}
}

// runPeers has Python do a task on the data. The request is one line of JSON, and then y and X as
// little-endian float64s. A sparse X is sent as the row, column and value of each entry.
func runPeers(task string, d data, settings map[string]any) []peerResult {
	if *python == "" {
		return nil
	}
	numbers := slices.Clone(d.Y)
	entries := entriesOf(d.X)
	sparse := entries != nil
	if sparse {
		entries(func(i, j int, v float64) {
			numbers = append(numbers, float64(i), float64(j), v)
		})
	} else {
		numbers = append(numbers, d.X.(*mat.Dense).RawMatrix().Data...)
	}
	body := must(binary.Append(nil, binary.LittleEndian, numbers))

	settings["task"] = task
	settings["budget"] = timeBudget().Seconds()
	settings["limit"] = limit.Seconds()
	settings["sparse"] = sparse
	settings["rows"], settings["columns"] = d.X.Dims()
	settings["bytes"] = len(body)
	header := must(json.Marshal(settings))

	requests, responses := interpreter()
	must(requests.Write(slices.Concat(header, []byte("\n"), body)))
	var results []peerResult
	if err := responses.Decode(&results); err != nil {
		log.Fatal("Python gave no answer: ", err)
	}
	return results
}

// interpreter starts Python only once, since skglm takes many seconds to compile itself.
// Python exits when its input ends.
var interpreter = sync.OnceValues(func() (io.Writer, *json.Decoder) {
	requests, responses := startPython(peersScript)
	return requests, json.NewDecoder(responses)
})

// startPython runs a script, and returns its standard input and output.
func startPython(script string) (io.Writer, io.Reader) {
	cmd := exec.Command(*python, "-c", script)
	// OpenBLAS is left to pick the best kernel for the processor.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "OPENBLAS_")
	})
	requests := must(cmd.StdinPipe())
	responses := must(cmd.StdoutPipe())
	cmd.Stderr = os.Stderr
	exitOn(cmd.Start())
	return requests, responses
}
