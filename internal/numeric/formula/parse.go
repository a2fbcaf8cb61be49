package formula

import (
	"fmt"
	"math"
	"slices"
	"sync"
)

type operation int

const (
	opConstant operation = iota
	opVariable
	opAdd
	opSubtract
	opMultiply
	opCurve // a smooth function of one argument
	opAbs
	opMax
	opMin
)

// node is one operation. Its arguments a and b are earlier nodes.
type node struct {
	op       operation
	a, b     int
	constant float64
	curve    curve
}

// Formula is a parsed formula. It may be evaluated from several goroutines.
type Formula struct {
	Variables []string
	nodes     []node
	tapes     sync.Pool
}

// parser stops at its first mistake; from then on it sees only the end.
type parser struct {
	source      string
	tokens      []token
	nodes       []node
	uses        map[int]token // the variable that each node stands for
	depth, bars int
	err         *Error
}

// Parse reads source. A mistake comes back as an [*Error].
func Parse(source string) (*Formula, error) {
	tokens, err := scan(source)
	if err != nil {
		return nil, err
	}
	p := &parser{source: source, tokens: tokens, uses: map[int]token{}}
	p.sum()
	if next := p.tokens[0]; next.kind != end {
		p.fail(next, fmt.Sprintf("%q was not expected here", next.text))
	}
	variables := p.numberVariables()
	if p.err != nil {
		return nil, p.err
	}
	return &Formula{Variables: variables, nodes: p.nodes}, nil
}

func (p *parser) fail(at token, problem string) int {
	if p.err == nil {
		p.err = &Error{p.source, at.position, problem}
	}
	p.tokens = p.tokens[len(p.tokens)-1:]
	return p.constant(0)
}

func (p *parser) take(symbols ...string) bool {
	found := p.tokens[0].kind == symbol && slices.Contains(symbols, p.tokens[0].text)
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *parser) constant(value float64) int { return p.emit(node{op: opConstant, constant: value}) }

// emit appends a node, folding it if it depends on no variable.
func (p *parser) emit(n node) int {
	if n.op > opVariable && p.nodes[n.a].op == opConstant && p.nodes[n.b].op == opConstant {
		n = node{constant: n.apply(p.nodes[n.a].constant, p.nodes[n.b].constant)}
	}
	p.nodes = append(p.nodes, n)
	return len(p.nodes) - 1
}

func (p *parser) binary(op operation, a, b int) int { return p.emit(node{op: op, a: a, b: b}) }

func (p *parser) through(c curve, a int) int { return p.emit(node{op: opCurve, a: a, b: a, curve: c}) }

func (p *parser) sum() int {
	left := p.product()
	for {
		switch {
		case p.take("+"):
			left = p.binary(opAdd, left, p.product())
		case p.take("-"):
			left = p.binary(opSubtract, left, p.product())
		default:
			return left
		}
	}
}

func (p *parser) product() int {
	left := p.signed()
	for {
		switch next := p.tokens[0]; {
		case p.take("*"):
			left = p.binary(opMultiply, left, p.signed())
		case p.take("/"):
			left = p.binary(opMultiply, left, p.through(power(-1), p.signed()))
		case next.literal:
			return p.fail(next, "an operator is missing before "+next.text)
		case next.kind != end && next.kind != symbol || next.text == "(" || next.text == "√" || next.text == "|" && p.bars == 0:
			left = p.binary(opMultiply, left, p.signed())
		default:
			return left
		}
	}
}

func (p *parser) signed() int {
	if p.depth++; p.depth > MaxDepth {
		return p.fail(p.tokens[0], fmt.Sprintf("the formula is nested more than %d deep", MaxDepth))
	}
	defer func() { p.depth-- }()
	switch {
	case p.take("-"):
		return p.binary(opSubtract, p.constant(0), p.signed())
	case p.take("+"):
		return p.signed()
	case p.take("√"):
		return p.through(curves["sqrt"], p.signed())
	}
	base := p.atom()
	if !p.take("^", "**") {
		return base
	}
	exponent := p.signed()
	switch {
	case p.nodes[exponent].op == opConstant:
		return p.through(power(p.nodes[exponent].constant), base)
	case p.nodes[base].op == opConstant && p.nodes[base].constant == math.E:
		return p.through(curves["exp"], exponent)
	}
	return p.through(curves["exp"], p.binary(opMultiply, exponent, p.through(curves["log"], base)))
}

func (p *parser) atom() int {
	next := p.tokens[0]
	switch {
	case next.kind == end:
		return p.fail(next, "a number, a variable or a bracket is missing at the end")
	case p.take("("):
		return p.bracketed(next, 1)[0]
	case p.take("|"):
		p.bars++
		inner := p.sum()
		if p.bars--; !p.take("|") {
			return p.fail(next, "this | is never closed")
		}
		return p.binary(opAbs, inner, inner)
	case next.kind == symbol:
		return p.fail(next, fmt.Sprintf("a number, a variable or a bracket is missing before %q", next.text))
	}
	p.tokens = p.tokens[1:]
	switch next.kind {
	case number:
		return p.constant(next.value)
	case variable:
		p.uses[len(p.nodes)] = next
		return p.emit(node{op: opVariable})
	}
	return p.call(next)
}

// bracketed reads up to most arguments and the closing bracket.
func (p *parser) bracketed(opening token, most int) []int {
	bars := p.bars
	p.bars = 0
	arguments := []int{p.sum()}
	for len(arguments) < most && p.take(",") {
		arguments = append(arguments, p.sum())
	}
	p.bars = bars
	if next := p.tokens[0]; next.kind == end {
		p.fail(opening, "this bracket is never closed")
	} else if !p.take(")") {
		p.fail(next, fmt.Sprintf("%q was not expected here", next.text))
	}
	return arguments
}

func (p *parser) call(name token) int {
	opening := p.tokens[0]
	if !p.take("(") {
		return p.fail(name, fmt.Sprintf("%s needs brackets, as in %s(x)", name.text, name.text))
	}
	op, extreme := map[string]operation{"max": opMax, "min": opMin}[name.text]
	if !extreme {
		argument := p.bracketed(opening, 1)[0]
		if name.text == "abs" {
			return p.binary(opAbs, argument, argument)
		}
		return p.through(curves[name.text], argument)
	}
	arguments := p.bracketed(opening, MaxLength)
	if len(arguments) < 2 {
		return p.fail(name, name.text+" needs at least two arguments")
	}
	result := arguments[0]
	for _, argument := range arguments[1:] {
		result = p.binary(op, result, argument)
	}
	return result
}
