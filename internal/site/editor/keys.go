package editor

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
)

// What a starter may consist of, and so be alike in any exercise.
var saysNothing = regexp.MustCompile(`\A(\s*(//|%).*)*\s*\z`)

// keys returns the names under which a browser keeps an edit of each code cell, the surest first. They are
// part of the stored format. Neither a cell's place nor its id will do, since a lecturer may change both.
//
// The first is the cell's code with the prose above it. The second is the code alone, if that says something and
// no other cell has it. Solutions and other cells are keyed apart, so that adding a solution changes no other key.
func keys(cells []*nbformat.Cell) map[int][]string {
	type identity struct{ code, context string }
	identities, alike := map[int]identity{}, map[string][]int{}
	prose := map[bool]string{}
	for _, cell := range cells {
		source, solution := strings.TrimSpace(strings.ReplaceAll(string(cell.Source), "\r\n", "\n")), cell.Tagged(nbformat.Solution)
		if cell.Type != "code" {
			if prose[true] = source; !solution {
				prose[false] = source
			}
			continue
		}
		code := digest(source, strconv.FormatBool(solution))
		id := identity{context: digest(code, prose[solution])}
		if !saysNothing.MatchString(source) {
			id.code = code
		}
		identities[cell.Number], alike[id.context], alike[code] = id, append(alike[id.context], cell.Number), append(alike[code], cell.Number)
	}
	all := map[int][]string{}
	for number, id := range identities {
		// Twins under one piece of prose are told apart by their order, for as long as there are as many.
		twins := alike[id.context]
		all[number] = []string{digest(id.context, strconv.Itoa(slices.Index(twins, number)), strconv.Itoa(len(twins)))}
		if len(alike[id.code]) == 1 {
			all[number] = append(all[number], id.code)
		}
	}
	return all
}
