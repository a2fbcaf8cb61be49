package tex

// A parser turns the tokens of a formula, or of an argument in it, into atoms.
type parser struct {
	input
	scope
	formula *Formula
}

// A scope is what a group inherits, and what its end restores.
type scope struct {
	font           font
	boldSymbol     bool
	inText         bool
	inOperatorName bool // where a hyphen is not a minus sign
	depth          int
}

// nested returns a parser for tokens that this one has read.
func (p *parser) nested(tokens []token) *parser {
	child := &parser{scope: p.scope, formula: p.formula}
	child.push(tokens...)
	return child
}

// atomsArg parses the next argument.
func (p *parser) atomsArg(name token) []atom { return p.nested(p.arg(name)).parseAll() }

// boxArg parses the next argument, to be typeset as a unit.
func (p *parser) boxArg(name token) box { return hbox(p.atomsArg(name)) }

// parseAll parses all that is left.
func (p *parser) parseAll() []atom { return p.parseUntil(eof) }

// parseUntil parses a list that must end with the given token.
func (p *parser) parseUntil(wanted token) []atom {
	atoms, closer := p.parseList(false)
	expectCloser(wanted, closer)
	return atoms
}

func expectCloser(wanted, found token) {
	switch {
	case found == wanted:
	case found == "&" || found == `\cr`:
		fail("%s is outside a table", found)
	case wanted == "}":
		fail("a closing brace is missing")
	case found == "}":
		fail("a closing brace has no opening one")
	case wanted != eof:
		fail("%s is missing", wanted)
	default:
		fail("%s closes nothing", found)
	}
}

const maxDepth = 100

func (p *parser) increaseDepth() {
	p.depth++
	if p.depth > maxDepth {
		fail("it is nested too deeply")
	}
}

// parseList parses atoms up to a token that closes something, and returns that too.
func (p *parser) parseList(inTable bool) (atoms []atom, closer token) {
	outer := p.scope
	defer func() { p.scope = outer }()
	p.increaseDepth()
	for {
		line, closer := p.parseLine()
		atoms = append(atoms, line...)
		if inTable || !closer.isLineBreak() {
			return atoms, closer
		}
		p.rowGapArg(closer) // MathJax breaks lines only in tables, so this is discarded
	}
}

// parseLine parses as far as a change of style, or a fraction such as a \over b, can reach.
func (p *parser) parseLine() (atoms []atom, closer token) {
	var changes []styleChange
	var finishFraction func(denominator []atom) []atom
	for {
		t := p.next()
		if change := p.parseStyleChange(t); change != nil {
			changes = append(changes, change)
			continue
		}
		if p.inText && t == `\\` {
			t = `\` // as in MathJax
		}
		switch t {
		case eof, "}", "&", `\\`, `\newline`, `\cr`, `\end`, `\right`, `\middle`:
			if finishFraction != nil {
				atoms = finishFraction(atoms)
			}
			return atoms, t
		case `\over`, `\atop`, `\above`, `\choose`, `\brace`, `\brack`,
			`\overwithdelims`, `\atopwithdelims`, `\abovewithdelims`:
			if finishFraction != nil {
				fail("%s is the second fraction in its group; add braces", t)
			}
			finishFraction = p.infixFraction(t, atoms)
			atoms, changes = nil, nil
		default:
			firstNew := len(atoms)
			atoms = p.appendToken(atoms, t)
			restyle(atoms[firstNew:], changes...)
		}
	}
}

// appendToken returns the atoms with what t adds to them. A script changes the last atom.
func (p *parser) appendToken(atoms []atom, t token) []atom {
	if p.inText {
		return append(atoms, p.parseToken(t)...)
	}
	switch t {
	case `\limits`, `\nolimits`:
		setLimits(atoms, t)
		return atoms
	case "^", "_", "'", "’":
		if len(atoms) == 0 {
			atoms = emptyAtom(ordinary)
		}
		rest := p.parseScript(&atoms[len(atoms)-1], t)
		return append(atoms, rest...)
	}
	return append(atoms, p.parseToken(t)...)
}

// setLimits applies \limits or \nolimits to the last atom.
func setLimits(atoms []atom, name token) {
	last := len(atoms) - 1
	if last < 0 || atoms[last].class != operator && atoms[last].limits == noLimits {
		fail("%s must follow an operator", name)
	}
	if name == `\limits` {
		atoms[last].limits = alwaysLimits
	} else {
		atoms[last].limits = noLimits
	}
}

// parseScript gives base a script or a prime. If the script is a command that makes several atoms,
// only the first is raised or lowered, and the rest are returned.
func (p *parser) parseScript(base *atom, mark token) (rest []atom) {
	script := &base.superscript
	if mark == "_" {
		script = &base.subscript
	}
	if *script != nil {
		fail("%s gives a symbol a second script; add braces", mark)
	}
	if base.class == inner {
		base.class = ordinary
	}
	if mark != "^" && mark != "_" {
		base.primes++
		return nil
	}
	atoms := p.parseOperand(mark)
	*script = hbox(atoms[:1])
	return atoms[1:]
}

// parseOperand parses a group, one character, or a command with its arguments.
func (p *parser) parseOperand(name token) []atom {
	defer func() { p.depth-- }()
	p.increaseDepth()
	for {
		t := p.next()
		switch t {
		case eof, "}", "&", "^", "_", "'", `\\`, `\newline`, `\end`, `\right`:
			fail("%s lacks an argument", name)
		}
		if change := p.parseStyleChange(t); change != nil {
			fail("%s lacks an argument", name)
		}
		if t.isDigit() {
			return p.character(t) // and not the whole number
		}
		if atoms := p.parseToken(t); len(atoms) > 0 {
			return atoms
		}
	}
}

// parseToken parses what t begins.
func (p *parser) parseToken(t token) []atom {
	switch {
	case t == "%":
		p.readWhile(func(t token) bool { return t != "\n" })
		p.skipSpaces()
		return nil
	case t == "{":
		return ordinaryAtom(hbox(p.parseUntil("}")))
	case p.inText:
		return p.parseTextToken(t)
	case t.isSpace():
		return nil
	case t == "#":
		fail(`# is outside a macro; write \#`)
	case t == "~" || t == `\ ` || t == "\u00a0":
		return ordinaryAtom(textBox(" ", font{}))
	case t.isDigit() || t == "." && p.peek().isDigit():
		return p.parseNumber(t)
	case !t.isCommand():
		return p.character(t)
	}
	return p.runCommand(t)
}

// parseNumber makes one atom of a whole number, since its decimal point is not punctuation.
func (p *parser) parseNumber(first token) []atom {
	digits := string(first) + p.readWhile(token.isDigit)
	if first != "." && p.peek() == "." {
		p.pop()
		digits += "." + p.readWhile(token.isDigit)
	}
	return ordinaryAtom(glyphBox(digits, p.fontOr(upright)))
}
