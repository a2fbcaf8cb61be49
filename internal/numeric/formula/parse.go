package formula

import (
	"fmt"
	"math"
	"slices"
)

// parser reads this grammar, with a method for each rule that returns the index of its node.
//
//	sum     = product {("+" | "-") product}
//	product = signed {["*" | "/"] signed}
//	signed  = ("+" | "-" | "√") signed | atom [("^" | "**") signed]
//	atom    = number | variable | "(" sum ")" | "|" sum "|" | call
//	call    = function "(" sum {"," sum} ")"
//
// It stops at its first mistake; from then on it sees only the end.
type parser struct {
	source string
	tokens []token // those not yet read
	nodes  []node
	uses   map[int]token // the variable that each node stands for
	depth  int           // of the recursion
	bars   int           // the absolute values that are open within the innermost brackets
	err    *Error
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

// fail records the first mistake and skips to the end. It returns a dummy node.
func (p *parser) fail(at token, problem string) int {
	if p.err == nil {
		p.err = &Error{p.source, at.position, problem}
	}
	p.tokens = p.tokens[len(p.tokens)-1:]
	return p.constant(0)
}

// accept consumes the next token if it is one of the symbols, and reports whether it was.
func (p *parser) accept(symbols ...string) bool {
	found := p.tokens[0].kind == symbol && slices.Contains(symbols, p.tokens[0].text)
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *parser) constant(value float64) int {
	return p.emit(node{op: opConstant, constant: plain(value)})
}

// emit appends a node, folding it if it depends on no variable.
func (p *parser) emit(n node) int {
	if !n.isLeaf() && p.nodes[n.a].op == opConstant && p.nodes[n.b].op == opConstant {
		n = node{constant: n.apply(p.nodes[n.a].constant, p.nodes[n.b].constant)}
	}
	p.nodes = append(p.nodes, n)
	return len(p.nodes) - 1
}

func (p *parser) binary(op operation, a, b int) int { return p.emit(node{op: op, a: a, b: b}) }

// compose appends the node f(a).
func (p *parser) compose(f *smoothFunc, a int) int {
	return p.emit(node{op: opSmooth, a: a, b: a, smooth: f})
}

func (p *parser) sum() int {
	left := p.product()
	for {
		switch {
		case p.accept("+"):
			left = p.binary(opAdd, left, p.product())
		case p.accept("-"):
			left = p.binary(opSubtract, left, p.product())
		default:
			return left
		}
	}
}

func (p *parser) product() int {
	left := p.signed()
	for {
		next := p.tokens[0]
		switch {
		case p.accept("*"):
			left = p.binary(opMultiply, left, p.signed())
		case p.accept("/"):
			left = p.binary(opDivide, left, p.signed())
		case next.literal:
			return p.fail(next, "an operator is missing before "+next.text)
		case p.beginsFactor(next):
			left = p.binary(opMultiply, left, p.signed())
		default:
			return left
		}
	}
}

// beginsFactor reports whether next continues a product that is written without a *.
func (p *parser) beginsFactor(next token) bool {
	if next.kind != symbol {
		return next.kind != end
	}
	// Between bars, another bar closes them.
	return next.text == "(" || next.text == "√" || next.text == "|" && p.bars == 0
}

func (p *parser) signed() int {
	p.depth++
	if p.depth > MaxDepth {
		return p.fail(p.tokens[0], fmt.Sprintf("the formula is nested more than %d deep", MaxDepth))
	}
	defer func() { p.depth-- }()
	switch {
	case p.accept("-"):
		return p.binary(opSubtract, p.constant(0), p.signed())
	case p.accept("+"):
		return p.signed()
	case p.accept("√"):
		return p.compose(sqrt, p.signed())
	}
	base := p.atom()
	if !p.accept("^", "**") {
		return base
	}
	exponent := p.signed()
	switch {
	case p.nodes[exponent].op == opConstant:
		return p.compose(power(p.nodes[exponent].constant.float()), base)
	case p.nodes[base].op == opConstant && p.nodes[base].constant == plain(math.E):
		return p.compose(exp, exponent)
	}
	logBase := p.compose(ln, base)
	return p.compose(exp, p.binary(opMultiply, exponent, logBase))
}

func (p *parser) atom() int {
	next := p.tokens[0]
	switch {
	case next.kind == end:
		return p.fail(next, "a number, a variable or a bracket is missing at the end")
	case p.accept("("):
		return p.bracketed(next, 1)[0]
	case p.accept("|"):
		p.bars++
		inner := p.sum()
		p.bars--
		if !p.accept("|") {
			return p.fail(next, "this | is never closed")
		}
		return p.binary(opAbs, inner, inner)
	case next.kind == symbol:
		problem := fmt.Sprintf("a number, a variable or a bracket is missing before %q", next.text)
		return p.fail(next, problem)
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
	for len(arguments) < most && p.accept(",") {
		arguments = append(arguments, p.sum())
	}
	p.bars = bars
	if next := p.tokens[0]; next.kind == end {
		p.fail(opening, "this bracket is never closed")
	} else if !p.accept(")") {
		p.fail(next, fmt.Sprintf("%q was not expected here", next.text))
	}
	return arguments
}

func (p *parser) call(name token) int {
	opening := p.tokens[0]
	if !p.accept("(") {
		return p.fail(name, fmt.Sprintf("%s needs brackets, as in %s(x)", name.text, name.text))
	}
	switch name.text {
	case "max":
		return p.extremum(opMax, name, opening)
	case "min":
		return p.extremum(opMin, name, opening)
	}
	argument := p.bracketed(opening, 1)[0]
	if name.text == "abs" {
		return p.binary(opAbs, argument, argument)
	}
	return p.compose(smoothFuncs[name.text], argument)
}

// extremum reads the arguments of max or min, and combines them two at a time.
func (p *parser) extremum(op operation, name, opening token) int {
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
