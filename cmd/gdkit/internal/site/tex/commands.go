package tex

import "strings"

// A command reads its arguments and returns its atoms.
type command func(p *parser, name token) []atom

// A commandTable has commands by their names. A key may hold several names, with spaces between.
type commandTable map[string]command

// allCommands returns the commands that are written in Go. The others are in prelude.tex and
// symbols.txt.
func allCommands() map[token]command {
	tables := []commandTable{
		definitionCommands(),
		fontCommands(),
		operatorCommands(),
		fractionCommands(),
		delimiterCommands(),
		decorationCommands(),
		spaceCommands(),
		boxCommands(),
		colourCommands(),
		extensionCommands(),
		textCommands(),
		tableCommands(),
		labelCommands(),
	}
	all := map[token]command{}
	for _, table := range tables {
		for names, c := range table {
			for _, name := range strings.Fields(names) {
				all[token(name)] = c
			}
		}
	}
	return all
}

// runCommand returns the atoms of a command, or of a symbol's name.
func (p *parser) runCommand(name token) []atom {
	if c, known := p.formula.page.commands[name]; known {
		return c(p, name)
	}
	if !p.isKnown(name) {
		fail("%s is not a command that handouts know", name)
	}
	return p.namedSymbol(symbols()[name])
}

func (p *parser) isKnown(name token) bool {
	_, isSymbol := symbols()[name]
	return isSymbol || p.formula.page.commands[name] != nil
}

// passThrough is a command of one argument that the typesetter has under the same name.
func passThrough(p *parser, name token) []atom { return ordinaryAtom(call(name, p.boxArg(name))) }
