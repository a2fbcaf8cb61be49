package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/gdkit-go/gdkit/datasets"
)

const csvColumns = 20

// A cellMaker returns the text of a random cell in a column.
type cellMaker func(rng *rand.Rand, column int) string

// benchReader times the loading of CSV files.
func benchReader() {
	timeReader("numbers", size(10e6), numberCell)
	timeReader("numbers", size(100e6), numberCell)
	timeReader("a quarter words", size(100e6), mixedCell)
}

func numberCell(rng *rand.Rand, _ int) string { return fmt.Sprintf("%.6f", rng.NormFloat64()) }

// mixedCell fills every fourth column with words, and the others with numbers of three formats.
func mixedCell(rng *rand.Rand, column int) string {
	kinds := [...]string{
		numberCell(rng, column),
		fmt.Sprintf("%.3f", 10*rng.NormFloat64()),
		fmt.Sprint(rng.IntN(5000)),
		fmt.Sprintf("kind %c", 'a'+rng.IntN(12)),
	}
	return kinds[column%len(kinds)]
}

// writeCSV writes a temporary file of about the given size, and returns its path.
func writeCSV(bytes int, cell cellMaker) string {
	file := must(os.CreateTemp("", "gdkit-bench-"))
	buffered := bufio.NewWriter(file)
	rng := rand.New(rand.NewPCG(1, 1))
	written := 0
	for line := 0; written < bytes; line++ {
		cells := make([]string, csvColumns)
		for j := range cells {
			cells[j] = cell(rng, j)
			if line == 0 {
				cells[j] = fmt.Sprint("x", j)
			}
		}
		written += must(fmt.Fprintln(buffered, strings.Join(cells, ",")))
	}
	exitOn(errors.Join(buffered.Flush(), file.Close()))
	return file.Name()
}

// timeReader prints the time and the memory that loading one file takes.
func timeReader(contents string, bytes int, cell cellMaker) {
	path := writeCSV(bytes, cell)
	defer os.Remove(path)

	var first []float64
	load := func() {
		table := must(datasets.Load(path))
		first = must(table.Floats("x0"))
	}
	megabytes := peakMemory(load)
	took := medianTime(load)
	overhead := megabytes * 1e6 / float64(8*len(first)*csvColumns)

	c := comparison{work: fmt.Sprintf("Reading %g MB of CSV, %s", float64(bytes)/1e6, contents)}
	c.row("gdkit", took, fmt.Sprintf("peak memory %.1f × 8 bytes a cell", overhead))
}
