package editor

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
)

// identity names a handout, wherever it is put. It is part of the stored format.
// Many courses have a "week1", so the name is not enough, and the opening line goes with it.
func identity(n *nbformat.Notebook, earlier string) string {
	if id := n.ID(); id != "" {
		return digest("id", id)
	}
	opening := ""
	for _, cell := range publish.Cells(n, false) {
		if !cell.Tagged(nbformat.SetUp) && opening == "" {
			opening, _, _ = strings.Cut(strings.TrimSpace(string(cell.Source)), "\n")
		}
	}
	return cmp.Or(earlier, digest("name", n.Name(), strings.TrimSpace(opening)))
}

// What a starter may consist of, and so be alike in any exercise.
var saysNothing = regexp.MustCompile(`\A(\s*(//|%).*)*\s*\z`)

// keys returns the names under which a browser keeps an edit of each code cell, the surest first. They are
// part of the stored format. Neither a cell's place nor its id will do, since a lecturer may change both.
//
// The first is the cell's code with the prose above it. The second is the code alone, if that says something and
// no other cell has it. A solution does not count as prose, so adding one changes no key.
func keys(cells []*nbformat.Cell) map[int][]string {
	type names struct{ code, context string }
	identities, alike := map[int]names{}, map[string][]int{}
	prose := ""
	for _, cell := range cells {
		source := strings.TrimSpace(strings.ReplaceAll(string(cell.Source), "\r\n", "\n"))
		if cell.Type != "code" {
			if !cell.Tagged(nbformat.Solution) {
				prose = source
			}
			continue
		}
		code := digest(source, "false") // the word is in every key that has been stored
		id := names{context: digest(code, prose)}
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
