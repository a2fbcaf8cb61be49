// Package cells follows GoNB's rules for turning the cells of a notebook into
// programs: declarations persist, a later one replaces an earlier one of the
// same name, and %% wraps what follows it in main.
package cells

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// An Error is a mistake in a cell. Its line is 0 if it is not known.
type Error struct {
	Place
	Problem string
}

func (e *Error) Error() string { return fmt.Sprintf("%v: %s", e.Place, e.Problem) }

// A Command is a special line. It runs before the cell's Go code.
type Command struct {
	Line int
	Name string   // "!" or "!*" for a shell line, or else such as "%env"
	Args []string // for a shell line, the one script
}

// A Cell is the source of one cell, taken apart.
type Cell struct {
	Number   int
	Commands []Command
	args     []string // for the program; nil if the cell says nothing of them
	code     snippet
	hasCode  bool // special lines do not count as code, not even %exec
	body     int  // the number of lines of code from %% on, with those that open and close main
}

// WithoutBody returns the cell with only what stands above its %% line.
func (c Cell) WithoutBody() Cell {
	c.code = c.code[:len(c.code)-c.body]
	return c
}

// Split separates the special lines of a cell from its Go code.
func Split(number int, source string) Cell {
	cell := Cell{Number: number}
	lines := strings.Split(strings.ReplaceAll(source, "\r\n", "\n"), "\n")
	var closing snippet // the end of main, once %% has opened it
	bodyStart := 0
	for i := 0; i < len(lines); i++ {
		place := Place{number, i + 1}
		special := strings.TrimPrefix(lines[i], "//gonb:")
		if !isSpecial(special) {
			if !strings.HasPrefix(lines[i], "package") {
				cell.code = append(cell.code, line{lines[i], place})
			}
			cell.hasCode = cell.hasCode || strings.TrimSpace(lines[i]) != ""
			continue
		}
		for strings.HasSuffix(special, `\`) && i+1 < len(lines) {
			i++
			special = strings.TrimSuffix(special, `\`) + " " + lines[i]
		}
		opening := linesAt(place, "func main() {", "\tflag.Parse()")
		command := parseCommand(place.Line, special)
		switch {
		case command.Name == "%%" || command.Name == "%main":
			if closing == nil {
				bodyStart = len(cell.code)
			}
			cell.code = append(cell.code, opening...)
			cell.args = command.Args
			closing = linesAt(Place{number, len(lines)}, "", "}")
		case command.Name == "%exec" && len(command.Args) > 0:
			call := linesAt(place, "\t"+command.Args[0]+"()", "}")
			cell.code = slices.Concat(cell.code, opening, call)
			cell.args = command.Args[1:]
		case command.Name == "%args":
			cell.args = command.Args
		default:
			cell.Commands = append(cell.Commands, command)
		}
	}
	if closing != nil {
		cell.code = append(cell.code, closing...)
		cell.body = len(cell.code) - bodyStart
	}
	return cell
}

func isSpecial(line string) bool {
	return len(line) >= 2 && (line[0] == '%' || line[0] == '!')
}

func parseCommand(line int, special string) Command {
	for _, shell := range []string{"!*", "!"} {
		if script, ok := strings.CutPrefix(special, shell); ok {
			return Command{line, shell, []string{script}}
		}
	}
	words := splitWords(special)
	return Command{line, words[0], words[1:]}
}

// splitWords splits at spaces outside double quotes. Inside them a backslash escapes.
func splitWords(line string) (words []string) {
	var word strings.Builder
	var started, quoted, escaped bool
	for _, r := range line {
		switch {
		case escaped:
			if control, ok := map[rune]rune{'n': '\n', 't': '\t'}[r]; ok {
				r = control
			}
			word.WriteRune(r)
			escaped = false
		case quoted && r == '\\':
			escaped = true
		case r == '"':
			quoted = !quoted
			started = true
		case quoted || !unicode.IsSpace(r):
			word.WriteRune(r)
			started = true
		case started:
			words = append(words, word.String())
			word.Reset()
			started = false
		}
	}
	if started {
		words = append(words, word.String())
	}
	return words
}
