package tex

import (
	_ "embed"
	"strconv"
	"strings"
)

// A macro reads its arguments and returns its expansion.
type macro func(*input) []token

// A macroTable has macros by their names. An environment has two, \begin{name} and \end{name}.
type macroTable map[token]macro

// builtInMark ends the name of a command that has its built-in meaning, whatever the page has
// defined since. So \renewcommand{\frac}{\dfrac} does not recurse for ever.
const builtInMark = "\x00"

// unmarked returns the token without any builtInMark.
func (t token) unmarked() token { return token(strings.TrimSuffix(string(t), builtInMark)) }

// builtIn gives the builtInMark to each command among the tokens, in place, and returns them.
func builtIn(tokens ...token) []token {
	for i, t := range tokens {
		if t.isCommand() {
			tokens[i] = t.unmarked() + builtInMark
		}
	}
	return tokens
}

//go:embed prelude.tex
var prelude string

// readPrelude returns the commands that are built in as macros.
func readPrelude(commands map[token]command) macroTable {
	page := &Page{macros: macroTable{}, commands: commands}
	p := &parser{formula: &Formula{page: page}}
	p.push(builtIn(tokenise(prelude)...)...)
	p.parseAll()
	return page.macros
}

// maxExpandedTokens bounds what the macros of one formula may expand to.
const maxExpandedTokens = 100_000

// next expands macros until it reads a token that is not one, and returns that.
func (p *parser) next() token {
	page := p.formula.page
	for {
		t := p.pop()
		expand := page.findMacro(t)
		if t == `\begin` || t == `\end` {
			name := p.arg(t)
			expand = page.macros[t+token("{"+detokenise(name)+"}")]
			if expand == nil {
				p.push(braced(name)...) // a built-in environment reads its own name
			}
		}
		if expand == nil {
			return t.unmarked()
		}
		tokens := expand(&p.input)
		p.formula.expandedTokens += 1 + len(tokens)
		if p.formula.expandedTokens > maxExpandedTokens {
			fail("%s expands without end", t.unmarked())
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

// findMacro returns nil if t is not a macro.
func (page *Page) findMacro(t token) macro {
	if m, defined := page.macros[t]; defined {
		return m
	}
	return page.builtInMacros[t.unmarked()]
}

// substitute puts arguments in the places of #1 to #9, and turns ## into #.
func substitute(body []token, arguments [][]token) (tokens []token) {
	for i := 0; i < len(body); i++ {
		if body[i] != "#" {
			tokens = append(tokens, body[i])
			continue
		}
		i++
		next := eof
		if i < len(body) {
			next = body[i]
		}
		n, _ := strconv.Atoi(string(next)) // 0 unless it is a digit
		switch {
		case next == "#":
			tokens = append(tokens, "#")
		case n < 1 || n > len(arguments):
			fail("a macro uses an argument that it does not have")
		case len(tokens) > maxExpandedTokens:
			fail("a macro expands without end")
		default:
			tokens = append(tokens, arguments[n-1]...)
		}
	}
	return tokens
}
