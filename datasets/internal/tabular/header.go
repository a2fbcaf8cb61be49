package tabular

import (
	"cmp"
	"slices"
	"strings"
)

// heading returns the cells of a line of the header, without a comment's mark or a label such as "Data:".
func (g *grid) heading(row record) []cell {
	prefix, words := either(g.isRemark(row) || strings.HasPrefix(row.text, "# "), g.mark(row), ""), strings.Fields(row.text)
	if g.separator == spaces && len(words) == g.width+1 && strings.HasSuffix(words[0], ":") {
		prefix = words[0]
	}
	if prefix != "" && g.separator != sheet {
		s := splitter{separator: g.separator, tabbed: true, next: func() (string, bool) { return "", false }}
		if s.text = strings.Replace(row.text, prefix, strings.Repeat(" ", len(prefix)), 1); g.separator == spaces && !g.isProse(row) && strings.Count(s.text, ",") == max(1, g.width-1) {
			s.separator = ',' // NumPy writes a header as it is given
		}
		bare, err := s.record()
		if err != nil || len(bare.cells) < g.width && row.cells[0].Text == "#" && g.columns[0].texts["1"] == 1 {
			return row.cells // the mark names a column of row numbers
		}
		row = either(s.separator == g.separator, g.recut(bare), bare)
	}
	if g.separator != spaces || len(row.cells) <= g.width {
		return row.cells
	}
	var cells []cell // with a unit in brackets joined to its name
	for _, c := range row.cells {
		if n := len(cells); n > 0 && strings.IndexAny(c.Text, "([") == 0 {
			c, cells = joined([]cell{cells[n-1], c}), cells[:n-1]
		}
		cells = append(cells, c)
	}
	return either(len(cells) == g.width, cells, row.cells)
}

// couldHead reports that a line is about as wide as the table, so that it is not to be passed over as a title.
func (g *grid) couldHead(row record, cells []cell) bool {
	ragged := g.mark(row) == "" && (len(cells) == g.width+1 || 2*len(cells) > g.width && g.separator != spaces)
	return g.fits(record{cells: cells}) && !isRule(row) || ragged || g.isUncutHeader(row)
}

// isUncutHeader recognises names that stand over the columns, though it cannot be told where one ends.
func (g *grid) isUncutHeader(row record) bool {
	return g.standsOver(row, g.width/4) && !g.isProse(row) && (!g.isRemark(row) || !g.hasValue(row) && len(strings.Fields(row.text)) <= 2*g.width+1)
}

// lacksFirstName recognises R's habit of naming every column but that of the row names,
// and says whether that column looks the part.
func (g *grid) lacksFirstName(cells []cell) (lacks, surely bool) {
	if len(cells) != g.width-1 || len(cells) == 0 || len(cells) >= g.extent || g.shortRows {
		return false, false
	}
	p, last := &g.columns[0], g.lines[max(0, g.last)].cells[0]
	counts := p.texts["1"] == 1 && p.texts["2"] == 1 && p.fractions == 0
	surely = p.holds(wordShape) || last.quoted || counts
	return len(p.texts) >= p.present && p.texts[last.Text] < 2 && (len(cells) > 1 || cells[0].quoted || counts) && (surely || g.separator != ',' && p.fractions == 0), surely
}

// namesOf makes one name for each column from the lines of a header. The first line gives
// them, unless a later one is fuller and leaves out nothing at the start. A name that is
// missing, repeated or over several columns is joined to those above and below it.
func namesOf(lines [][]string) []string {
	width, base, seen := len(slices.MaxFunc(lines, func(a, b []string) int { return len(a) - len(b) })), 0, make([]map[string]int, len(lines))
	first := max(0, slices.IndexFunc(lines[0], func(name string) bool { return name != "" }))
	for i := range lines {
		lines[i], seen[i] = append(lines[i], make([]string, width-len(lines[i]))...), map[string]int{}
		for _, name := range lines[i] {
			seen[i][name]++
		}
		base = either(seen[i][""] < seen[base][""] && (lines[i][first] != "" || first > 0), i, base)
	}
	below := func(j int) (words []string) {
		for _, line := range lines[1:] {
			words = append(words, strings.Fields(line[j])...)
		}
		return words
	}
	names, group := slices.Clone(lines[base]), ""
	for j, name := range lines[base] {
		group = cmp.Or(lines[0][j], group)
		shared := name == "" || seen[base][name] > 1 || base == 0 && j+1 < width && names[j+1] == "" && below(j+1) != nil
		if shared && (below(j) != nil || lines[0][j] != "") {
			names[j] = strings.TrimSpace(group + " " + strings.Join(below(j), " "))
		}
	}
	return names
}
