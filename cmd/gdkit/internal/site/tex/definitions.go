package tex

import (
	"slices"
	"strconv"
	"strings"
)

// definitionCommands are the commands that define macros.
func definitionCommands() commandTable {
	all := commandTable{
		`\newcommand \renewcommand`:         defining(newCommand),
		`\newenvironment \renewenvironment`: defining(newEnvironment),
		`\def`:                              defining(def),
		`\let`:                              defining(let),
		`\DeclareMathOperator`:              defining(declareMathOperator),
	}
	for _, suffix := range []string{"", "X", "XPP", "s", "sX", "sXPP"} {
		all[`\DeclarePairedDelimiter`+suffix] = defining(declarePairedDelimiter)
	}
	return all
}

// defining returns a command that reads a definition, and adds its macro to the page.
func defining(read func(p *parser, definer token) (token, macro)) command {
	return func(p *parser, definer token) []atom {
		name, m := read(p, definer)
		p.formula.page.macros[name] = m
		return nil
	}
}

// macroName reads the name of the macro that is being defined.
func (p *parser) macroName(definer token) token {
	name := token(p.stringArg(definer))
	if !name.isCommand() {
		name = `\` + name
	}
	if len(tokenise(string(name))) != 1 {
		fail("%s cannot define %s", definer, name)
	}
	return name
}

// parameters reads [count][default], and returns a function that reads that many arguments.
func (p *parser) parameters(name token) func(*input) [][]token {
	count := 0
	if given := p.optionalArg(); given != nil {
		text := detokenise(given)
		n, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || n < 0 || n > 9 {
			fail("%s cannot have %q arguments", name, text)
		}
		count = n
	}
	firstDefault := p.optionalArg()
	return func(in *input) (arguments [][]token) {
		if firstDefault != nil && count > 0 {
			first := in.optionalArg()
			if first == nil {
				first = firstDefault
			}
			arguments = append(arguments, first)
		}
		for len(arguments) < count {
			arguments = append(arguments, in.arg(name))
		}
		return arguments
	}
}

// macroBody reads [count][default]{body}.
func (p *parser) macroBody(name token) macro {
	readArguments := p.parameters(name)
	body := p.arg(name)
	return func(in *input) []token { return substitute(body, readArguments(in)) }
}

func constantMacro(tokens []token) macro { return func(*input) []token { return tokens } }

func newCommand(p *parser, definer token) (token, macro) {
	name := p.macroName(definer)
	return name, p.macroBody(name)
}

// newEnvironment adds the macro for \begin to the page itself, and returns the one for \end.
func newEnvironment(p *parser, definer token) (token, macro) {
	name := token("{" + p.stringArg(definer) + "}")
	p.formula.page.macros[`\begin`+name] = p.macroBody(`\begin` + name)
	return `\end` + name, constantMacro(p.arg(definer))
}

func def(p *parser, definer token) (token, macro) {
	name := p.macroName(definer)
	delimiters := p.parameterText(name)
	body := p.arg(definer)
	return name, func(in *input) []token {
		for _, t := range delimiters[0] {
			if !in.accept(t) {
				fail("%s is not used as it was defined", name)
			}
		}
		var arguments [][]token
		for _, after := range delimiters[1:] {
			if after == nil {
				arguments = append(arguments, in.arg(name))
			} else {
				arguments = append(arguments, in.readUntil(after...))
			}
		}
		return substitute(body, arguments)
	}
}

// parameterText reads what stands between the name of a \def and its body. It returns the tokens
// before the first parameter, and those after each.
func (p *parser) parameterText(name token) [][]token {
	delimiters := [][]token{nil}
	p.skipSpaces()
	for p.peek() != "{" {
		switch t := p.pop(); t {
		case eof:
			fail(`\def%s lacks a body`, name)
		case "#":
			number := p.pop()
			if string(number) != strconv.Itoa(len(delimiters)) {
				fail("the arguments of %s must be numbered in order", name)
			}
			delimiters = append(delimiters, nil)
		default:
			last := len(delimiters) - 1
			delimiters[last] = append(delimiters[last], t.unmarked())
		}
	}
	return delimiters
}

func let(p *parser, definer token) (token, macro) {
	name := p.macroName(definer)
	p.accept("=")
	p.skipSpaces()
	original := p.pop()
	if m := p.formula.page.findMacro(original); m != nil {
		return name, m
	}
	return name, constantMacro(builtIn(original))
}

func declareMathOperator(p *parser, definer token) (token, macro) {
	expansion := builtIn(`\operatorname`)
	if p.accept("*") {
		expansion = append(expansion, "*")
	}
	name := p.macroName(definer)
	expansion = append(expansion, braced(p.arg(definer))...)
	return name, constantMacro(expansion)
}

// declarePairedDelimiter reads the three forms of mathtools. The plain one has a single argument
// and no body, X has both, and XPP also has what goes before and after.
func declarePairedDelimiter(p *parser, definer token) (token, macro) {
	hasBody := strings.Contains(string(definer), "X")
	hasEnds := strings.HasSuffix(string(definer), "PP")
	argIf := func(present bool, otherwise ...token) []token {
		if present {
			return p.arg(definer)
		}
		return otherwise
	}

	name := p.macroName(definer)
	if !hasBody {
		p.push("[", "1", "]")
	}
	readArguments := p.parameters(name)
	before := argIf(hasEnds)
	opener := p.arg(definer)
	closer := p.arg(definer)
	after := argIf(hasEnds)
	body := argIf(hasBody, "#", "1")

	return name, func(in *input) []token {
		left, middle, right := delimiterSizes(in)
		inside := replaceOutsideBraces(body, `\delimsize`, middle)
		expansion := slices.Concat(before, left, opener, inside, right, closer, after)
		return substitute(expansion, readArguments(in))
	}
}

// delimiterSizes reads the * or the [\big] that may follow a paired delimiter's name, and returns
// the commands that size its delimiters.
func delimiterSizes(in *input) (left, middle, right []token) {
	if in.accept("*") {
		return builtIn(`\left`), builtIn(`\middle`), builtIn(`\right`)
	}
	size := token(in.optionalStringArg())
	if size == "" {
		return nil, nil, nil
	}
	return builtIn(size + "l"), builtIn(size), builtIn(size + "r")
}
