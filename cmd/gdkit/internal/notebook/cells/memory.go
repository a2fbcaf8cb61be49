package cells

import (
	"go/token"
	"maps"
	"slices"
)

// memory is the declarations that persist from cell to cell. Its zero value is empty.
//
// As on GoNB, a declaration of several names is written for as long as its first
// is remembered. So a block of constants goes as a whole when its first name is
// declared again, and clashes when another is.
type memory struct {
	kinds map[token.Token]map[string]entry
}

// An entry is one name of a declaration.
type entry struct {
	*declaration
	first bool // it is the declaration's first name
}

// add records a cell's declarations, and returns the program that the cell runs.
func (m *memory) add(cell Cell) (*Program, error) {
	declarations, err := parse(cell.code)
	if err != nil {
		return nil, err
	}
	p := &Program{
		main:    linesAt(Place{cell.Number, 1}, "func main() { flag.Parse() }"),
		written: map[token.Token][]*declaration{},
	}
	for _, d := range declarations {
		if d.kind == token.FUNC && d.keys[0] == "main" {
			p.main = d.code
		} else {
			m.remember(d)
		}
	}
	for kind, entries := range m.kinds {
		// The order of the names decides the order of initialisation.
		for _, key := range slices.Sorted(maps.Keys(entries)) {
			if entries[key].first {
				p.written[kind] = append(p.written[kind], entries[key].declaration)
			}
		}
	}
	return p, nil
}

func (m *memory) remember(d *declaration) {
	if m.kinds == nil {
		m.kinds = map[token.Token]map[string]entry{}
	}
	if m.kinds[d.kind] == nil {
		m.kinds[d.kind] = map[string]entry{}
	}
	entries := m.kinds[d.kind]
	for i, key := range d.keys {
		if old, found := entries[key]; found && d.kind == token.VAR && old.declaration != d {
			// Variables that one call initialises are replaced together.
			maps.DeleteFunc(entries, func(_ string, e entry) bool {
				return e.declaration == old.declaration
			})
		}
		entries[key] = entry{d, i == 0}
	}
}

// forget drops the declaration of a name, as %rm does. It returns the declaration's keyword, or
// the empty string if there is none.
func (m *memory) forget(key string) (keyword string) {
	kinds := []token.Token{token.IMPORT, token.CONST, token.TYPE, token.VAR, token.FUNC}
	for _, kind := range kinds {
		if _, found := m.kinds[kind][key]; found {
			delete(m.kinds[kind], key)
			return kind.String()
		}
	}
	return ""
}
