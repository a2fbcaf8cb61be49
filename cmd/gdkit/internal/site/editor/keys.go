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

// boilerplate matches a cell of nothing but comments and special lines, which any number of
// exercises may have in common.
var boilerplate = regexp.MustCompile(`\A(\s*(//|%).*)*\s*\z`)

// keys returns, for each code cell, the keys under which a browser keeps an edit of it, the most
// specific first. They are part of the stored format. Neither a cell's position nor its id will do,
// since a lecturer may change both.
//
// The first key is a hash of the cell's code and the prose above it. The second is a hash of the
// code alone, if that is not boilerplate and no other cell has it. A solution does not count as
// prose, so adding one changes no key.
func keys(cells []*nbformat.Cell) map[int][]string {
	type hashes struct {
		code      string // empty for boilerplate
		withProse string
	}
	hashesOf := map[int]hashes{}
	cellsWith := map[string][]int{} // the numbers of the cells that have each hash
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
		h := hashes{withProse: digest(code, prose)}
		if !boilerplate.MatchString(source) {
			h.code = code
		}
		hashesOf[cell.Number] = h
		cellsWith[h.withProse] = append(cellsWith[h.withProse], cell.Number)
		cellsWith[code] = append(cellsWith[code], cell.Number)
	}

	all := map[int][]string{}
	for number, h := range hashesOf {
		// Equal cells under one piece of prose are told apart by their order, for as long as their
		// count stays the same.
		duplicates := cellsWith[h.withProse]
		index := strconv.Itoa(slices.Index(duplicates, number))
		count := strconv.Itoa(len(duplicates))
		all[number] = []string{digest(h.withProse, index, count)}
		if len(cellsWith[h.code]) == 1 {
			all[number] = append(all[number], h.code)
		}
	}
	return all
}
