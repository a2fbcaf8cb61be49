// Package arff reads Weka's Attribute-Relation File Format, a line at a time.
package arff

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An Attribute is a column, as the file declares it.
type Attribute struct {
	Name    string
	Words   bool   // it holds categories or strings, however like numbers they look
	omitted string // what it is where a sparse row leaves it out
}

// A Parser is given the lines of a file in order.
type Parser struct {
	Attributes []Attribute
	inData     bool
}

// Row returns the cells of a row, which are empty where missing, or nil for any other line.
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
		return nil, fmt.Errorf("the row has %d values, but the ARFF header declares %d", len(words), len(p.Attributes))
	}
	return words, nil
}

func (p *Parser) declare(words []string) error {
	switch keyword := strings.ToLower(words[0]); {
	case keyword == "@relation":
	case keyword == "@data":
		p.inData = true
	case keyword != "@attribute" || len(words) < 3:
		return fmt.Errorf("%.40q is not a declaration of ARFF, such as @attribute age numeric", strings.Join(words, " "))
	case words[2] == "{" && len(words) > 3:
		p.Attributes = append(p.Attributes, Attribute{words[1], true, words[3]})
	case strings.EqualFold(words[2], "relational"):
		return fmt.Errorf("the ARFF attribute %.40q holds a table in each cell", words[1])
	default:
		p.Attributes = append(p.Attributes, Attribute{words[1], strings.EqualFold(words[2], "string"), "0"})
	}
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
		return nil, fmt.Errorf("the sparse row goes wrong at %.40q; it must be pairs of an attribute's number, below %d, and a value", strings.Join(words, " "), len(cells))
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
		end := strings.IndexAny(line, " \t,{}%")
		if end < 0 {
			end = len(line)
		}
		end = max(end, 1)
		word, rest := line[:end], line[end:]
		if line[0] == '\'' || line[0] == '"' {
			if word, rest, err = unquote(line); err != nil {
				return nil, err
			}
		} else if word == "?" {
			word = ""
		}
		words, line = append(words, word), rest
	}
}

func unquote(line string) (word, rest string, err error) {
	var text strings.Builder
	for i := 1; i < len(line); i++ {
		c := line[i]
		if c == line[0] {
			return text.String(), line[i+1:], nil
		}
		if c == '\\' && i+1 < len(line) {
			i++
			if c = line[i]; strings.IndexByte("nrt", c) >= 0 {
				c = "\n\r\t"[strings.IndexByte("nrt", c)]
			}
		}
		text.WriteByte(c)
	}
	return "", "", errors.New("a quote is opened and not closed")
}
