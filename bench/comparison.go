package main

import (
	"fmt"
	"time"
)

// A comparison prints the table's rows for one piece of work. Its first row is gdkit's.
type comparison struct {
	work     string
	baseline time.Duration // gdkit's time, by which the others are divided
}

// row prints a solver's time, and what the check of its answer found.
func (c *comparison) row(solver string, took time.Duration, check string) {
	var work, ratio string
	if c.baseline == 0 {
		c.baseline = took
		work = c.work
	} else {
		ratio = fmt.Sprintf("%.2f", float64(took)/float64(c.baseline))
	}
	fmt.Printf("| %s | %s | %v | %s | %s |\n", work, solver, threeDigits(took), ratio, check)
}

// threeDigits rounds d to three significant digits.
func threeDigits(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for unit*1000 <= d {
		unit *= 10
	}
	return d.Round(unit)
}
