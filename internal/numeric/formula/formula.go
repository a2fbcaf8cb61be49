// Package formula reads a formula as a student types it, and differentiates it exactly.
//
// [Parse] splits the text into tokens (scan.go) and turns them into a list of nodes by
// recursive descent (parse.go). Passes over that list give the value (evaluate.go) and the
// derivatives (gradient.go and hessian.go). They compute with an extended exponent (extended.go),
// so that only a result can overflow or underflow, and not a step on the way to it.
package formula

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
)

// Limits on a formula. They bound the time of one evaluation and the depth of recursion.
const (
	MaxLength    = 1000
	MaxDepth     = 50
	MaxVariables = 20
)

// Formula is a parsed formula. It may be evaluated from several goroutines.
type Formula struct {
	Variables []string
	nodes     []node // the last one is the result
	tapes     sync.Pool
}

// Size returns the number of constants, variables and operations, which measures the cost of one
// evaluation.
func (f *Formula) Size() int { return len(f.nodes) }

type operation int

const (
	opConstant operation = iota
	opVariable
	opAdd
	opSubtract
	opMultiply
	opDivide
	opSmooth // a smooth function of one argument
	opAbs
	opMax
	opMin
)

// node is one operation. Its arguments a and b are the indices of earlier nodes, and are
// equal if it takes only one. For a variable, a is its coordinate.
type node struct {
	op       operation
	a, b     int
	constant extended
	smooth   *smoothFunc
}

func (n *node) isLeaf() bool { return n.op == opConstant || n.op == opVariable }

// Error is a mistake in a formula.
type Error struct {
	Source   string
	Position int // in characters, from 1
	Problem  string
}

// Error shows the formula around the mistake, with a caret under it.
func (e *Error) Error() string {
	printable := func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}
	chars := []rune(strings.Map(printable, e.Source))
	from := max(0, e.Position-40)
	to := min(len(chars), e.Position+30)
	indent := strings.Repeat(" ", e.Position-1-from)
	return fmt.Sprintf("formula, position %d: %s\n    %s\n    %s^",
		e.Position, e.Problem, string(chars[from:to]), indent)
}
