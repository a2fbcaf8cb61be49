package datasets_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"

	"github.com/gdkit-go/gdkit/datasets"
)

// A generator makes a random table, and writes it as a file in a random layout.
type generator struct {
	*rand.Rand
	separator   string
	decimalMark string
	missing     string // how a missing value is written
	aligned     bool
	prefix      string // what comes before each line of the header

	names        []string
	want         [][]string // each column, as Table.Strings is to give it
	sums         []string   // empty for a column that is not numbers
	header, rows [][]string
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) decimal(hundredths int) string {
	return strings.Replace(fmt.Sprintf("%.2f", float64(hundredths)/100), ".", g.decimalMark, 1)
}

// cell returns the cell in row i of a column of some kind. n is its value if it is a number.
func (g *generator) cell(kind string, i, n int) string {
	switch kind {
	case "decimal":
		return g.decimal(n)
	case "year":
		return strconv.Itoa(1990 + i)
	case "date":
		return time.Date(2024, 1, 1+3*i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	case "answer":
		return pick(g, "yes", "no")
	case "category":
		return pick(g, "control", "treated", "placebo")
	case "place":
		if i%2 == 1 {
			return pick(g, "Adélie", "Ulm", "Graz", "Oslo")
		}
		return pick(g, "Adélie", "Ulm", "Graz", "Oslo", "New York", "Cape Town", "Rio de Janeiro")
	case "tag":
		return pick(g, "#go", "#rust", "#zig", "plain")
	}
	return strconv.Itoa(n)
}

func (g *generator) addColumn(kind string) {
	scale := pick(g, 1000, 100_000, 10_000_000)
	hasMissing := g.oneIn(4) && len(g.want) > 0
	var want []string
	sum := 0
	for i := range g.rows {
		n := g.IntN(scale) - scale/4
		written := g.cell(kind, i, n)
		read := written
		if kind == "decimal" {
			read = strconv.FormatFloat(float64(n)/100, 'f', -1, 64)
		}
		if hasMissing && i%2 == 0 && i < len(g.rows)-1 && g.oneIn(3) {
			written, read = g.missing, ""
		} else {
			sum += n
		}
		g.rows[i] = append(g.rows[i], written)
		want = append(want, read)
	}
	g.want = append(g.want, want)

	writtenSum := ""
	if kind == "decimal" || kind == "whole" {
		writtenSum = g.cell(kind, 0, sum)
	}
	g.sums = append(g.sums, writtenSum)
}

// makeColumns makes the names and the columns that suit a kind of header.
func (g *generator) makeColumns(header string) {
	width := 2 + g.IntN(5)
	names := []string{"größe", "x.1", "id", "Depth", "rate", "ph", "Score"}
	if g.separator != " " || g.aligned {
		names = append(names, "body mass", "Wing span", "price (net)")
	}
	g.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	g.names = names[:width]
	g.rows = make([][]string, pick(g, 3, 4, 6, 12, 40, 400))
	for j := range width {
		kind := pick(g, "decimal", "decimal", "decimal",
			"whole", "year", "date", "answer", "category", "place")
		switch {
		case header == "years" && j == 0:
			kind = "place"
		case header == "years":
			kind = "decimal"
			g.names[j] = strconv.Itoa(2000 + 5*j)
		case header == "pandas":
			kind = "decimal"
			g.names[j] = strconv.Itoa(j)
		case j == width-1:
			kind = "decimal" // with nothing but words, no reader could tell a header from a row
		case j == 0 && g.oneIn(12):
			kind = "tag"
		}
		g.addColumn(kind)
	}
}

func (g *generator) makeHeader(kind string) {
	g.header = [][]string{slices.Clone(g.names)}
	switch kind {
	case "none":
		for j := range g.names {
			g.names[j] = fmt.Sprint("column ", j+1)
		}
		g.header = nil
	case "NumPy":
		g.prefix = "# "
	case "units", "three lines":
		g.addHeaderLine("(m)", "kg", "m/s", "°C", "[s]", "knots")
		if kind == "three lines" {
			g.addHeaderLine("Avg", "Smp", "Max")
		}
	case "row names":
		g.header[0] = slices.Insert(g.header[0], 0, pick(g, "", "row.names"))
		g.sums = slices.Insert(g.sums, 0, "")
		for i := range g.rows {
			g.rows[i] = slices.Insert(g.rows[i], 0, strconv.Itoa(i+1))
		}
	}
}

// addHeaderLine puts one of the words above each column of numbers, and above some others that
// have no letters.
func (g *generator) addHeaderLine(words ...string) {
	line := make([]string, len(g.names))
	for j := range line {
		hasLetters := strings.ContainsFunc(strings.Join(g.want[j], ""), unicode.IsLetter)
		if g.sums[j] != "" || g.oneIn(2) && !hasLetters {
			line[j] = pick(g, words...)
		}
	}
	g.header = append(g.header, line)
}

// lines writes the cells of a table, with their separators and their quotes or padding.
func (g *generator) lines(table [][]string) (lines []string) {
	quoteAll := !g.aligned && g.prefix == "" && g.oneIn(5)
	between := g.separator
	if g.aligned {
		between = pick(g, " ", "  ", "    ")
	}
	widths := make([]int, len(table[0]))
	alignLeft := make([]bool, len(table[0]))
	for j := range widths {
		alignLeft[j] = g.oneIn(3)
		if between == " " { // or nothing would say whose the middle word of a phrase is
			alignLeft[j] = alignLeft[0]
		}
		for _, row := range table {
			widths[j] = max(widths[j], utf8.RuneCountInString(row[j]))
		}
	}
	for i, row := range table {
		cells := slices.Clone(row)
		for j, c := range cells {
			switch {
			case g.aligned && alignLeft[j]:
				cells[j] = fmt.Sprintf("%-*s", widths[j], c)
			case g.aligned:
				cells[j] = fmt.Sprintf("%*s", widths[j], c)
			case quoteAll || strings.Contains(c, g.separator) || c == "" && g.separator == " ":
				cells[j] = `"` + c + `"`
			}
		}
		prefix := ""
		if i < len(g.header) {
			prefix = g.prefix
		} else if g.aligned {
			prefix = strings.Repeat(" ", len(g.prefix))
		}
		lines = append(lines, prefix+strings.Join(cells, between))
	}
	return lines
}

func (g *generator) preamble() (lines []string) {
	switch g.IntN(8) {
	case 0:
		title := pick(g,
			"Results of the second survey of our students",
			"Measurements",
			"Table 3: yields by plot, 2019 to 2021")
		return []string{title, ""}
	case 1:
		return []string{"# made by hand, in 2024", "#", "# 3 runs; see the log"}
	case 2:
		return []string{"Station: Ulm", "Latitude: 48.4", "Height above the sea: 478 m", ""}
	case 3:
		for i := range pick(g, 20, 60, 700) {
			format := pick(g,
				"Run %d was made after the gauge had been cleaned, and again at noon.",
				"  b%d =   0.25   1.5E-03  (first guess)  ",
				"See page %d of the logbook for what went wrong then")
			lines = append(lines, fmt.Sprintf(format, i))
		}
		return append(lines, "")
	}
	return nil
}

// file makes the table, and returns its text.
func (g *generator) file() string {
	g.separator = pick(g, ",", ",", ";", "\t", "|", " ", " ", " ")
	g.decimalMark = pick(g, ".", ".", ",")
	g.missing = pick(g, "NA", "?", "NaN", "#N/A", "")
	g.aligned = g.separator == " " && !g.oneIn(4)
	header := pick(g, "names", "names", "names",
		"none", "units", "three lines", "years", "pandas", "NumPy", "row names")
	g.makeColumns(header)
	g.makeHeader(header)

	table := slices.Concat(g.header, g.rows)
	var footer []string
	switch ending := g.IntN(8); {
	case ending == 0:
		footnote := pick(g,
			"Source: the census of 2020, in part",
			"All of these figures are provisional and may be revised later")
		footer = []string{"", footnote}
	case ending == 1 && g.sums[0] == "" && header != "row names":
		table = append(table, append([]string{"Total"}, g.sums[1:]...))
	case ending == 2 && header == "years": // the last row is the oil company of that name
		last := len(g.rows) - 1
		g.rows[last][0] = "Total"
		g.want[0][last] = "Total"
	}
	lines := g.lines(table)
	if g.oneIn(6) {
		at := len(g.header) + 1 + g.IntN(len(g.rows)-1)
		lines = slices.Insert(lines, at, pick(g, "", "# the gauge was moved here, by 2 m"))
	}
	end := pick(g, "\n", "\n", "\r\n", "\r")
	return strings.Join(slices.Concat(g.preamble(), lines, footer), end) + end
}

// diff says how a table differs from the one that was written. It is empty if they are the same.
func (g *generator) diff(table *datasets.Table) string {
	if !slices.Equal(table.Names(), g.names) {
		return fmt.Sprintf("the names are %q, not %q", table.Names(), g.names)
	}
	for j, name := range g.names {
		if got, _ := table.Strings(name); !slices.Equal(got, g.want[j]) {
			return fmt.Sprintf("%s is %.300s, not %.300s",
				name, fmt.Sprintf("%q", got), fmt.Sprintf("%q", g.want[j]))
		}
	}
	return ""
}

var (
	firstSeed = flag.Uint64("layout.seed", 0, "the first seed of the random layouts")
	seedCount = flag.Int("layout.count", 1000, "the number of random layouts")
)

var lineAndOption = regexp.MustCompile(`line \d+.*datasets\.[A-Z]|datasets\.[A-Z].*line \d+`)

// readRandomLayout reports whether the file of a seed is read back, or is refused. Anything else
// fails the test.
func readRandomLayout(t *testing.T, seed uint64) (right, refused bool) {
	t.Helper()
	encodings := []encoding.Encoding{
		utf.UTF8, utf.UTF8BOM, charmap.Windows1252, utf.UTF16(utf.LittleEndian, utf.UseBOM),
	}
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	file := g.file()
	saved := must(pick(g, encodings...).NewEncoder().String(file))
	table, err := datasets.Read(strings.NewReader(saved))
	switch {
	case err != nil && !lineAndOption.MatchString(err.Error()):
		t.Errorf("seed %d is refused without a line and an option: %v\n%.700q", seed, err, file)
	case err != nil:
		t.Logf("seed %d: %v", seed, err)
	case g.diff(table) != "":
		t.Errorf("seed %d: %s\n%.700q", seed, g.diff(table), file)
	default:
		return true, false
	}
	return false, err != nil
}

func TestARandomLayoutIsReadBackOrRefusedWithItsCause(t *testing.T) {
	tables := *seedCount
	if testing.Short() {
		tables = 100
	}
	var right, refused int
	for i := range uint64(tables) {
		isRight, isRefused := readRandomLayout(t, *firstSeed+i)
		if isRight {
			right++
		}
		if isRefused {
			refused++
		}
	}
	t.Logf("%d are read back, %d refused and %d misread", right, refused, tables-right-refused)
	if right < tables*95/100 {
		t.Errorf("only %d of %d are read back", right, tables)
	}
}

// In these files a space may be inside a cell, or a line above the table may be its header.
func TestRandomLayoutsThatAreInDoubtAreNotMisread(t *testing.T) {
	for _, seed := range []uint64{
		4402, 5100, 5955, 7177, 7219, 8836, 9400, 14590, 16416, 105823, 106559, 108588, 109354,
		201145, 202135, 202863, 208017, 214472, 214901, 215141, 217746, 316211,
	} {
		readRandomLayout(t, seed)
	}
}
