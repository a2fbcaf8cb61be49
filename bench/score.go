package main

import (
	"flag"
	"fmt"
	"log"
	"slices"
)

var listFaults = flag.Bool("faults", false, "list each false claim, missed solution and refusal")

const scoreHeader = `
| Problems | Solver | Runs | Solved | Other minimum | Said | False | Far | Missed | Calls | Both | Calls there |
|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|`

// score prints a row for each of gdkit's methods, and one for SciPy.
func (g group) score() {
	var peer []result
	if *python != "" {
		for _, t := range g.trials {
			peer = append(peer, t.bySciPy())
		}
	}
	for _, m := range g.methods {
		var results []result
		for _, t := range g.trials {
			results = append(results, t.byGdkit(m))
		}
		g.row(fmt.Sprint(m), results, peer)
	}
	if peer != nil {
		g.row("SciPy "+g.peer, peer, nil)
	}
}

// row prints a solver's counts. If there is a peer, it adds the calls on the trials that both solve.
func (g group) row(solver string, results, peer []result) {
	count := func(holds func(result) bool) (n int) {
		for _, r := range results {
			if holds(r) {
				n++
			}
		}
		return n
	}
	fmt.Printf("| %s | %s | %d | %d | %d | %d | %d | %d | %d | %s | %s |\n", g.name, solver, len(results),
		count(result.solved),
		count(func(r result) bool { return r.otherMinimum }),
		count(func(r result) bool { return r.said }),
		count(result.falseClaim),
		count(func(r result) bool { return r.falseClaim() && !(r.off <= 100*solvedWithin) }),
		count(result.missed),
		medianCalls(results),
		whereBothSolve(results, peer))

	for i, r := range results {
		if *listFaults && (r.falseClaim() || r.missed()) {
			log.Printf("%s, %s: %s is off by %.1g, and said to be solved: %v",
				g.name, solver, g.trials[i].name, r.off, r.said)
		}
	}
}

// whereBothSolve returns two cells: how many trials both sides solve, and their calls on those.
func whereBothSolve(results, peer []result) string {
	var ours, theirs []result
	for i, r := range peer {
		if r.solved() && results[i].solved() {
			ours = append(ours, results[i])
			theirs = append(theirs, r)
		}
	}
	if len(ours) == 0 {
		return " | "
	}
	return fmt.Sprintf("%d | %s against %s", len(ours), medianCalls(ours), medianCalls(theirs))
}

// medianCalls returns the median calls of the function, and of its derivative.
func medianCalls(results []result) string {
	var values, gradients []int
	for _, r := range results {
		values = append(values, r.values)
		gradients = append(gradients, r.gradients)
	}
	slices.Sort(values)
	slices.Sort(gradients)
	middle := len(results) / 2
	return fmt.Sprintf("%d + %d", values[middle], gradients[middle])
}
