package tex

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
)

// A macro reads its arguments and returns what stands for it.
type macro func(*input) []token

// macros are known by their commands, and an environment's two by \begin{name} and \end{name}.
type macros map[token]macro

// A sealed command has its built-in meaning, whatever the page has defined since. So
// \renewcommand{\frac}{\dfrac} does not go round in circles.
const seal = "\x00"

func (t token) unsealed() token { return token(strings.TrimSuffix(string(t), seal)) }

func sealed(tokens ...token) []token {
	for i, t := range tokens {
		if t.isCommand() {
			tokens[i] = t.unsealed() + seal
		}
	}
	return tokens
}

//go:embed prelude.tex
var prelude string

// readPrelude returns the commands that are built in as macros.
func readPrelude(commands map[token]command) macros {
	p := &parser{formula: &Formula{page: &Page{macros: macros{}, commands: commands}}}
	p.push(sealed(tokenise(prelude)...)...)
	p.whole()
	return p.formula.page.macros
}

// mostTokens bounds what the macros of one formula may expand to.
const mostTokens = 100_000

// next returns the next token that is not a macro.
func (p *parser) next() token {
	for {
		t := p.pop()
		expand := p.formula.page.meaning(t)
		if t == `\begin` || t == `\end` {
			name := p.argument(t)
			if expand = p.formula.page.macros[t+token("{"+written(name)+"}")]; expand == nil {
				p.push(braced(name)...)
			}
		}
		if expand == nil {
			return t.unsealed()
		}
		tokens := expand(&p.input)
		if p.formula.expanded += 1 + len(tokens); p.formula.expanded > mostTokens {
			fail("%s expands without end", t.unsealed())
		}
		p.push(tokens...)
	}
}

func (p *parser) nextAfterSpaces() token {
	t := p.next()
	for t.isSpace() {
		t = p.next()
	}
	return t
}

func (page *Page) meaning(t token) macro {
	if m, defined := page.macros[t]; defined {
		return m
	}
	return page.builtIn[t.unsealed()]
}

func braced(tokens []token) []token { return slices.Concat([]token{"{"}, tokens, []token{"}"}) }

// substitute puts arguments in the places of #1 to #9.
func substitute(body []token, arguments [][]token) (tokens []token) {
	for i := 0; i < len(body); i++ {
		if body[i] != "#" {
			tokens = append(tokens, body[i])
			continue
		}
		i++
		switch n, _ := strconv.Atoi(written(body[i:min(i+1, len(body))])); {
		case i < len(body) && body[i] == "#":
			tokens = append(tokens, "#")
		case n < 1 || n > len(arguments):
			fail("a macro uses an argument that it does not have")
		case len(tokens) > mostTokens:
			fail("a macro expands without end")
		default:
			tokens = append(tokens, arguments[n-1]...)
		}
	}
	return tokens
}

func definitions() commands {
	return commands{
		`\newcommand \renewcommand`:         defining(newCommand),
		`\newenvironment \renewenvironment`: defining(newEnvironment),
		`\def`:                              defining(def),
		`\let`:                              defining(let),
		`\DeclareMathOperator`:              defining(declareOperator),
		`\DeclarePairedDelimiter \DeclarePairedDelimiterX \DeclarePairedDelimiterXPP`:    defining(declarePair),
		`\DeclarePairedDelimiters \DeclarePairedDelimitersX \DeclarePairedDelimitersXPP`: defining(declarePair),
	}
}

func defining(read func(p *parser, by token) (token, macro)) command {
	return func(p *parser, by token) []atom {
		name, m := read(p, by)
		p.formula.page.macros[name] = m
		return nil
	}
}

// newName reads the command that is being defined.
func (p *parser) newName(by token) token {
	name := token(p.word(by))
	if !name.isCommand() {
		name = `\` + name
	}
	if len(tokenise(string(name))) != 1 {
		fail("%s cannot define %s", by, name)
	}
	return name
}

// parameters reads [count][default], and returns what reads that many arguments.
func (p *parser) parameters(name token) func(*input) [][]token {
	count := 0
	if given := p.option(); given != nil {
		var err error
		if count, err = strconv.Atoi(strings.TrimSpace(written(given))); err != nil || count < 0 || count > 9 {
			fail("%s cannot have %q arguments", name, written(given))
		}
	}
	byDefault := p.option()
	return func(in *input) (arguments [][]token) {
		if byDefault != nil && count > 0 {
			if arguments = append(arguments, in.option()); arguments[0] == nil {
				arguments[0] = byDefault
			}
		}
		for len(arguments) < count {
			arguments = append(arguments, in.argument(name))
		}
		return arguments
	}
}

func (p *parser) body(name token) macro {
	arguments, body := p.parameters(name), p.argument(name)
	return func(in *input) []token { return substitute(body, arguments(in)) }
}

func constant(tokens []token) macro { return func(*input) []token { return tokens } }

func newCommand(p *parser, by token) (token, macro) {
	name := p.newName(by)
	return name, p.body(name)
}

func newEnvironment(p *parser, by token) (token, macro) {
	name := token("{" + p.word(by) + "}")
	p.formula.page.macros[`\begin`+name] = p.body(`\begin` + name)
	return `\end` + name, constant(p.argument(by))
}

func def(p *parser, by token) (token, macro) {
	name := p.newName(by)
	marks := [][]token{nil} // what stands before the first argument, and after each
	for p.upcoming(); p.peek() != "{"; {
		switch t := p.pop(); {
		case t == end:
			fail(`\def%s lacks a body`, name)
		case t != "#":
			marks[len(marks)-1] = append(marks[len(marks)-1], t.unsealed())
		case p.pop() != token(strconv.Itoa(len(marks))):
			fail("the arguments of %s must be numbered in order", name)
		default:
			marks = append(marks, nil)
		}
	}
	body := p.argument(by)
	return name, func(in *input) []token {
		for _, mark := range marks[0] {
			if !in.accept(mark) {
				fail("%s is not used as it was defined", name)
			}
		}
		var arguments [][]token
		for _, mark := range marks[1:] {
			if mark == nil {
				arguments = append(arguments, in.argument(name))
			} else {
				arguments = append(arguments, in.until(mark...))
			}
		}
		return substitute(body, arguments)
	}
}

func let(p *parser, by token) (token, macro) {
	name := p.newName(by)
	p.accept("=")
	p.upcoming()
	original := p.pop()
	if m := p.formula.page.meaning(original); m != nil {
		return name, m
	}
	return name, constant(sealed(original))
}

func declareOperator(p *parser, by token) (token, macro) {
	operator := sealed(`\operatorname`)
	if p.accept("*") {
		operator = append(operator, "*")
	}
	name := p.newName(by)
	return name, constant(append(operator, braced(p.argument(by))...))
}

// declarePair reads the three forms of mathtools. The plain one has a single argument and no body,
// X has both, and XPP also has what goes before and after.
func declarePair(p *parser, by token) (token, macro) {
	name := p.newName(by)
	part := func(present bool, otherwise ...token) []token {
		if present {
			return p.argument(by)
		}
		return otherwise
	}
	hasBody, hasEnds := strings.Contains(string(by), "X"), strings.HasSuffix(string(by), "PP")
	if !hasBody {
		p.push("[", "1", "]")
	}
	arguments := p.parameters(name)
	before, opener, closer, after, body := part(hasEnds), part(true), part(true), part(hasEnds), part(hasBody, "#", "1")
	return name, func(in *input) []token {
		var left, middle, right []token
		if in.accept("*") {
			left, middle, right = sealed(`\left`), sealed(`\middle`), sealed(`\right`)
		} else if size := token(written(in.option())); size != "" {
			left, middle, right = sealed(size+"l"), sealed(size), sealed(size+"r")
		}
		inside := replaced(body, `\delimsize`, middle)
		return substitute(slices.Concat(before, left, opener, inside, right, closer, after), arguments(in))
	}
}

// replaced returns the tokens with others in each place where old stands outside braces.
func replaced(tokens []token, old token, others []token) (result []token) {
	depth := 0
	for _, t := range tokens {
		if t == old && depth == 0 {
			result = append(result, others...)
			continue
		}
		depth += map[token]int{"{": 1, "}": -1}[t]
		result = append(result, t)
	}
	return result
}
