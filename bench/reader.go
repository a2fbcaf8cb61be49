package main

import (
	"bufio"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
)

func tables() {
	numbers := func(rng *rand.Rand, _ int) string { return fmt.Sprintf("%.6f", rng.NormFloat64()) }
	mixed := func(rng *rand.Rand, j int) string {
		return [...]string{numbers(rng, j), fmt.Sprintf("%.3f", 10*rng.NormFloat64()), fmt.Sprint(rng.IntN(5000)), fmt.Sprintf("kind %c", 'a'+rng.IntN(12))}[j%4]
	}
	reading("numbers", size(10e6), numbers)
	reading("numbers", size(100e6), numbers)
	reading("a quarter words", size(100e6), mixed)
}

// reading times the loading of a file of 20 columns. The check is the sum of the first.
func reading(what string, bytes int, cell func(rng *rand.Rand, column int) string) {
	const columns = 20
	file, rng := must(os.CreateTemp("", "gdkit-bench-")), rand.New(rand.NewPCG(1, 1))
	defer os.Remove(file.Name())
	buffered := bufio.NewWriter(file)
	for line, written := 0, 0; written < bytes; line++ {
		cells := make([]string, columns)
		for j := range cells {
			if cells[j] = cell(rng, j); line == 0 {
				cells[j] = fmt.Sprint("x", j)
			}
		}
		written += must(fmt.Fprintln(buffered, strings.Join(cells, ",")))
	}
	if err := errors.Join(buffered.Flush(), file.Close()); err != nil {
		log.Fatal(err)
	}
	var first []float64
	load := func() { first = must(must(datasets.Load(file.Name())).Floats("x0")) }
	memory, c := peakMemory(load), &comparison{work: fmt.Sprintf("Reading %g MB of CSV, %s", float64(bytes)/1e6, what)}
	c.row("gdkit", median(load), fmt.Sprintf("peak memory %.1f × 8 bytes a cell", memory*1e6/float64(8*len(first)*columns)))
	nothing := data{X: mat.NewDense(1, 1, nil), Y: []float64{0}}
	c.peers("table", nothing, map[string]any{"path": file.Name()}, func(sum []float64) string {
		return fmt.Sprintf("its first column's sum differs by %.0e", math.Abs(sum[0]-floats.Sum(first)))
	})
}
