package cells

import (
	"go/parser"
	"go/scanner"
	"go/token"
	"strconv"
	"strings"
)

// Declares returns the names that the cell declares for the cells beneath it. A cell that does not
// parse has none.
func (c Cell) Declares() (names []string) {
	declarations, _ := parse(c.WithoutBody().code)
	for _, d := range declarations {
		for _, key := range d.keys {
			if d.kind != token.IMPORT && key != "main" && !strings.HasPrefix(key, "_") {
				names = append(names, strings.Replace(key, "~", ".", 1))
			}
		}
	}
	return names
}

// Uses returns the names that the cell uses and does not declare.
func (c Cell) Uses() (names []string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", "package main\n"+c.code.String(), 0)
	if err != nil {
		return nil
	}
	//nolint:staticcheck // there are no types here to resolve names by
	for _, name := range file.Unresolved {
		names = append(names, name.Name)
	}
	return names
}

// Strings returns the values of the string literals in the cell's code.
func (c Cell) Strings() (all []string) {
	var s scanner.Scanner
	code := c.code.String()
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	for {
		_, kind, literal := s.Scan()
		switch kind {
		case token.EOF:
			return all
		case token.STRING:
			value, _ := strconv.Unquote(literal)
			all = append(all, value)
		}
	}
}
