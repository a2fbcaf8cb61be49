// Package arff reads Weka's Attribute-Relation File Format, a line at a time.
package arff

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Parser is given the lines of a file in order.
type Parser struct {
	Attributes []Attribute
	inData     bool
}

// Row returns the cells of a row as they are written, or nil for any other line. They are empty
// where missing. [Attribute.Read] checks each against its declaration.
func (p *Parser) Row(line string) ([]string, error) {
	words, err := tokens(line)
	switch {
	case err != nil || len(words) == 0:
		return nil, err
	case !p.inData:
		return nil, p.declare(words)
	case words[0] == "{":
		return p.sparseRow(words[1:])
	case slices.Contains(words, "{"):
		return nil, errors.New("the row has a weight, which a table cannot hold")
	case len(words) != len(p.Attributes):
		return nil, fmt.Errorf("the row has %d values, but the ARFF header declares %d",
			len(words), len(p.Attributes))
	}
	return words, nil
}

// declare reads a line of the header.
func (p *Parser) declare(words []string) error {
	switch keyword := strings.ToLower(words[0]); {
	case keyword == "@relation":
		return nil
	case keyword == "@data":
		p.inData = true
		return nil
	case keyword != "@attribute" || len(words) < 3:
		return fmt.Errorf("%.40q is not a declaration of ARFF, such as @attribute age numeric",
			strings.Join(words, " "))
	}
	attribute, err := newAttribute(words[1], words[2], words[3:])
	if err != nil {
		return err
	}
	p.Attributes = append(p.Attributes, attribute)
	return nil
}

// sparseRow reads what follows the brace in {0 1.5, 7 red}.
func (p *Parser) sparseRow(words []string) ([]string, error) {
	cells := make([]string, len(p.Attributes))
	for j, attribute := range p.Attributes {
		cells[j] = attribute.omitted
	}
	for ; len(words) > 2; words = words[2:] {
		j, err := strconv.Atoi(words[0])
		if err != nil || j < 0 || j >= len(cells) {
			break
		}
		cells[j] = words[1]
	}
	if len(words) != 1 || words[0] != "}" {
		return nil, fmt.Errorf("the sparse row goes wrong at %.40q; "+
			"it must be pairs of an attribute's number, below %d, and a value",
			strings.Join(words, " "), len(cells))
	}
	return cells, nil
}

// tokens cuts a line at commas and spaces, up to any comment. A brace is a token.
func tokens(line string) (words []string, err error) {
	for {
		line = strings.TrimLeft(line, " \t,\x1a")
		if line == "" || line[0] == '%' {
			return words, nil
		}
		var word string
		word, line, err = cutToken(line)
		if err != nil {
			return nil, err
		}
		words = append(words, word)
	}
}

// cutToken cuts off the token that a line begins with. It is empty for a missing value.
func cutToken(line string) (word, rest string, err error) {
	if line[0] == '\'' || line[0] == '"' {
		return unquote(line)
	}
	end := strings.IndexAny(line, " \t,{}%")
	if end < 0 {
		end = len(line)
	}
	end = max(end, 1) // for a brace
	word, rest = line[:end], line[end:]
	if word == "?" {
		word = ""
	}
	return word, rest, nil
}

func unquote(line string) (word, rest string, err error) {
	var text strings.Builder
	quote := line[0]
	for i := 1; i < len(line); i++ {
		c := line[i]
		if c == quote {
			return text.String(), line[i+1:], nil
		}
		if c == '\\' && i+1 < len(line) {
			i++
			c = unescape(line[i])
		}
		text.WriteByte(c)
	}
	return "", "", errors.New("a quote is opened and not closed")
}

// unescape returns what c stands for after a backslash.
func unescape(c byte) byte {
	switch c {
	case 'n':
		return '\n'
	case 'r':
		return '\r'
	case 't':
		return '\t'
	}
	return c
}
