package main

import (
	"fmt"
	"time"
)

// A comparison prints the rows of one piece of work. Its first row is gdkit's.
type comparison struct {
	work string
	ours time.Duration
}

func (c *comparison) row(solver string, took time.Duration, check string) {
	ratio := ""
	if c.ours == 0 {
		c.ours = took
	} else {
		c.work, ratio = "", fmt.Sprintf("%.2f", float64(took)/float64(c.ours))
	}
	unit := time.Duration(1)
	for unit*1000 <= took {
		unit *= 10
	}
	fmt.Printf("| %s | %s | %v | %s | %s |\n", c.work, solver, took.Round(unit), ratio, check)
}
