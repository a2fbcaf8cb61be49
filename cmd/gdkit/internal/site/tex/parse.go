package tex

import (
	"fmt"
	"strings"
)

// A mistake unwinds the reading or the writing of a formula, as a panic that [catch] ends.
type mistake struct{ error }

func fail(format string, values ...any) { panic(mistake{fmt.Errorf(format, values...)}) }

func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case mistake:
		*err = cause.error
	default:
		panic(cause)
	}
}

// A parser turns the tokens of a formula, or of an argument in it, into atoms.
type parser struct {
	input
	scope
	formula *Formula
}

// A scope is what a group inherits, and what its end restores.
type scope struct {
	font       font
	boldSymbol bool
	inText     bool
	inName     bool // of an operator, where a hyphen is a hyphen
	depth      int
}

// A command reads its arguments and returns its atoms.
type command func(p *parser, name token) []atom

// commands are listed by their names, with spaces between those that share one.
type commands map[string]command

func allCommands() map[token]command {
	all := map[token]command{}
	for _, family := range []commands{definitions(), fontCommands(), operators(), fractions(), delimiters(), ornaments(), spaces(), boxes(), texts(), tables(), references()} {
		for names, c := range family {
			for _, name := range strings.Fields(names) {
				all[token(name)] = c
			}
		}
	}
	return all
}

// nested returns a parser for tokens that this one has read.
func (p *parser) nested(tokens []token) *parser {
	inner := &parser{scope: p.scope, formula: p.formula}
	inner.push(tokens...)
	return inner
}

// atoms reads the next argument.
func (p *parser) atoms(of token) []atom { return p.nested(p.argument(of)).whole() }

// box reads the next argument, to be set as a unit.
func (p *parser) box(of token) box { return row(p.atoms(of)) }

// whole reads all that is left.
func (p *parser) whole() []atom { return p.through(end) }

// through reads a list that must end with the given token.
func (p *parser) through(wanted token) []atom {
	atoms, closer := p.list(false)
	expect(wanted, closer)
	return atoms
}

func expect(wanted, found token) {
	switch {
	case found == wanted:
	case found == "&" || found == `\cr`:
		fail("%s is outside a table", found)
	case wanted == "}":
		fail("a closing brace is missing")
	case found == "}":
		fail("a closing brace has no opening one")
	case wanted != end:
		fail("%s is missing", wanted)
	default:
		fail("%s closes nothing", found)
	}
}

const deepest = 100

func (p *parser) descend() {
	if p.depth++; p.depth > deepest {
		fail("it is nested too deeply")
	}
}

// list reads atoms up to a token that closes something, and returns that too.
func (p *parser) list(inTable bool) (atoms []atom, closer token) {
	defer func(outer scope) { p.scope = outer }(p.scope)
	p.descend()
	for {
		line, closer := p.line()
		if atoms = append(atoms, line...); inTable || !breaksLine(closer) {
			return atoms, closer
		}
		p.rowSpace(closer) // MathJax breaks lines only in tables
	}
}

func breaksLine(t token) bool { return t == `\\` || t == `\newline` }

// line reads as far as a change of style, or a fraction such as a \over b, can reach.
func (p *parser) line() (atoms []atom, closer token) {
	var switches []restyling
	var finish func(denominator []atom) []atom
	for {
		t := p.next()
		if change := p.styleSwitch(t); change != nil {
			switches = append(switches, change)
			continue
		}
		if p.inText && t == `\\` {
			t = `\` // as MathJax has it
		}
		switch t {
		case end, "}", "&", `\\`, `\newline`, `\cr`, `\end`, `\right`, `\middle`:
			if finish != nil {
				atoms = finish(atoms)
			}
			return atoms, t
		case `\over`, `\atop`, `\above`, `\choose`, `\brace`, `\brack`, `\overwithdelims`, `\atopwithdelims`, `\abovewithdelims`:
			if finish != nil {
				fail("%s is the second fraction in its group; add braces", t)
			}
			finish, atoms, switches = p.infixFraction(t, atoms), nil, nil
		default:
			known := len(atoms)
			atoms = p.extend(atoms, t)
			restyle(atoms[known:], switches...)
		}
	}
}

// extend returns the atoms with what t adds to them.
func (p *parser) extend(atoms []atom, t token) []atom {
	switch {
	case p.inText:
	case t == `\limits` || t == `\nolimits`:
		if len(atoms) == 0 || atoms[len(atoms)-1].class != operator && atoms[len(atoms)-1].limits == beside {
			fail("%s must follow an operator", t)
		}
		atoms[len(atoms)-1].limits = map[token]placement{`\limits`: stacked, `\nolimits`: beside}[t]
		return atoms
	case t == "^" || t == "_" || t == "'" || t == "’":
		if len(atoms) == 0 {
			atoms = ordinaryAtom(literal(""))
		}
		return append(atoms, p.script(&atoms[len(atoms)-1], t)...)
	}
	return append(atoms, p.step(t)...)
}

// script gives base a script or a prime. If a command made more than one atom, it returns the others.
func (p *parser) script(base *atom, mark token) []atom {
	place := &base.above
	if mark == "_" {
		place = &base.below
	}
	if *place != nil {
		fail("%s gives a symbol a second script; add braces", mark)
	}
	if base.class == inner {
		base.class = ordinary
	}
	if mark != "^" && mark != "_" {
		base.primes++
		return nil
	}
	atoms := p.operand(mark)
	*place = row(atoms[:1])
	return atoms[1:]
}

// operand reads a group, a digit, or a command with its arguments.
func (p *parser) operand(of token) []atom {
	defer func() { p.depth-- }()
	p.descend()
	for {
		switch t := p.next(); {
		case t == end || t == "}" || t == "&" || t == "^" || t == "_" || t == "'" || breaksLine(t) || t == `\end` || t == `\right` || p.styleSwitch(t) != nil:
			fail("%s lacks an argument", of)
		case t.isDigit():
			return p.character(t)
		default:
			if atoms := p.step(t); len(atoms) > 0 {
				return atoms
			}
		}
	}
}

// step reads what t begins.
func (p *parser) step(t token) []atom {
	switch {
	case t == "%":
		p.while(func(t token) bool { return t != "\n" })
		p.upcoming()
		return nil
	case t == "{":
		return ordinaryAtom(row(p.through("}")))
	case p.inText:
		return p.textStep(t)
	case t.isSpace():
		return nil
	case t == "#":
		fail(`# is outside a macro; write \#`)
	case t == "~" || t == `\ ` || t == "\u00a0":
		return ordinaryAtom(words(" ", font{}))
	case t.isDigit() || t == "." && p.peek().isDigit():
		return p.number(t)
	case !t.isCommand():
		return p.character(t)
	}
	return p.command(t)
}

func (p *parser) command(name token) []atom {
	if c, known := p.formula.page.commands[name]; known {
		return c(p, name)
	}
	if !p.knows(name) {
		fail("%s is not a command that handouts know", name)
	}
	return p.symbol(symbols()[name])
}

func (p *parser) knows(name token) bool {
	_, isSymbol := symbols()[name]
	return isSymbol || p.formula.page.commands[name] != nil
}

// number reads one whole, since its point is not punctuation.
func (p *parser) number(first token) []atom {
	digits := string(first) + p.while(token.isDigit)
	if first != "." && p.peek() == "." {
		digits += string(p.pop()) + p.while(token.isDigit)
	}
	return ordinaryAtom(glyphs(digits, p.fontOr(upright)))
}
