package datasets_test

import (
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

// A draft is a random table on its way to being a file.
type draft struct {
	*rand.Rand
	separator, mark, missing string
	aligned                  bool
	names                    []string
	want                     [][]string // each column, as Table.Strings is to give it
	sums                     []string   // empty for a column that is not numbers
	header, rows             [][]string
	prefix                   string // of the header
}

func pick[T any](d *draft, options ...T) T { return options[d.IntN(len(options))] }

func (d *draft) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d *draft) addColumn(kind string) {
	var want []string
	scale, sum, gaps := pick(d, 1000, 100_000, 10_000_000), 0, d.oneIn(4) && len(d.want) > 0
	decimal := func(hundredths int) string {
		return strings.Replace(fmt.Sprintf("%.2f", float64(hundredths)/100), ".", d.mark, 1)
	}
	for i := range d.rows {
		n := d.IntN(scale) - scale/4
		written, read := strconv.Itoa(n), ""
		switch kind {
		case "decimal":
			written, read = decimal(n), strconv.FormatFloat(float64(n)/100, 'f', -1, 64)
		case "year":
			written = strconv.Itoa(1990 + i)
		case "date":
			written = time.Date(2024, 1, 1+3*i, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		case "answer":
			written = pick(d, "yes", "no")
		case "category":
			written = pick(d, "control", "treated", "placebo")
		case "place":
			written = pick(d, []string{"Adélie", "Ulm", "Graz", "Oslo", "New York", "Cape Town", "Rio de Janeiro"}[:7-3*(i%2)]...)
		case "tag":
			written = pick(d, "#go", "#rust", "#zig", "plain")
		}
		if read == "" {
			read = written
		}
		if gaps && i%2 == 0 && i < len(d.rows)-1 && d.oneIn(3) {
			written, read, n = d.missing, "", 0
		}
		d.rows[i], want, sum = append(d.rows[i], written), append(want, read), sum+n
	}
	d.want, d.sums = append(d.want, want), append(d.sums, map[string]string{"decimal": decimal(sum), "whole": strconv.Itoa(sum)}[kind])
}

// fill makes the columns and their header, and returns the kind of header.
func (d *draft) fill() string {
	header := pick(d, "names", "names", "names", "none", "units", "three lines", "years", "pandas", "NumPy", "row names")
	width := 2 + d.IntN(5)
	names := []string{"größe", "x.1", "id", "Depth", "rate", "ph", "Score"}
	if d.separator != " " || d.aligned {
		names = append(names, "body mass", "Wing span", "price (net)")
	}
	d.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	d.rows, d.names = make([][]string, pick(d, 3, 4, 6, 12, 40, 400)), names[:width]
	for j := range width {
		kind := pick(d, "decimal", "decimal", "decimal", "whole", "year", "date", "answer", "category", "place")
		switch {
		case header == "years" && j == 0:
			kind = "place"
		case header == "years":
			kind, d.names[j] = "decimal", strconv.Itoa(2000+5*j)
		case header == "pandas":
			kind, d.names[j] = "decimal", strconv.Itoa(j)
		case j == width-1:
			kind = "decimal" // with nothing but words, no reader could tell a header from a row
		case j == 0 && d.oneIn(12):
			kind = "tag"
		}
		d.addColumn(kind)
	}
	d.header = [][]string{slices.Clone(d.names)}
	under := func(words ...string) {
		line := make([]string, width)
		for j := range line {
			if d.sums[j] != "" || d.oneIn(2) && !strings.ContainsFunc(strings.Join(d.want[j], ""), unicode.IsLetter) {
				line[j] = pick(d, words...)
			}
		}
		d.header = append(d.header, line)
	}
	switch header {
	case "none":
		for j := range d.names {
			d.names[j] = fmt.Sprint("column ", j+1)
		}
		d.header = nil
	case "NumPy":
		d.prefix = "# "
	case "units", "three lines":
		if under("(m)", "kg", "m/s", "°C", "[s]", "knots"); header != "units" {
			under("Avg", "Smp", "Max")
		}
	case "row names":
		d.header[0], d.sums = slices.Insert(d.header[0], 0, pick(d, "", "row.names")), slices.Insert(d.sums, 0, "")
		for i := range d.rows {
			d.rows[i] = slices.Insert(d.rows[i], 0, strconv.Itoa(i+1))
		}
	}
	return header
}

func (d *draft) lines(table [][]string) (lines []string) {
	between, quoteAll := d.separator, !d.aligned && d.prefix == "" && d.oneIn(5)
	if d.aligned {
		between = pick(d, " ", "  ", "    ")
	}
	widths, left := make([]int, len(table[0])), make([]bool, len(table[0]))
	for j := range widths {
		if left[j] = d.oneIn(3); j > 0 && between == " " { // or nothing would say whose the middle word of a phrase is
			left[j] = left[0]
		}
		for _, row := range table {
			widths[j] = max(widths[j], utf8.RuneCountInString(row[j]))
		}
	}
	for i, row := range table {
		cells := slices.Clone(row)
		for j, c := range cells {
			switch {
			case d.aligned && left[j]:
				cells[j] = fmt.Sprintf("%-*s", widths[j], c)
			case d.aligned:
				cells[j] = fmt.Sprintf("%*s", widths[j], c)
			case quoteAll || strings.Contains(c, d.separator) || c == "" && d.separator == " ":
				cells[j] = `"` + c + `"`
			}
		}
		prefix := d.prefix
		if i >= len(d.header) {
			prefix = map[bool]string{true: strings.Repeat(" ", len(prefix))}[d.aligned]
		}
		lines = append(lines, prefix+strings.Join(cells, between))
	}
	return lines
}

func (d *draft) preamble() (lines []string) {
	switch d.IntN(8) {
	case 0:
		return []string{pick(d, "Results of the second survey of our students", "Measurements", "Table 3: yields by plot, 2019 to 2021"), ""}
	case 1:
		return []string{"# made by hand, in 2024", "#", "# 3 runs; see the log"}
	case 2:
		return []string{"Station: Ulm", "Latitude: 48.4", "Height above the sea: 478 m", ""}
	case 3:
		for i := range pick(d, 20, 60, 700) {
			lines = append(lines, fmt.Sprintf(pick(d, "Run %d was made after the gauge had been cleaned, and again at noon.", "  b%d =   0.25   1.5E-03  (first guess)  ", "See page %d of the logbook for what went wrong then"), i))
		}
		return append(lines, "")
	}
	return nil
}

func (d *draft) file() string {
	d.separator, d.mark, d.missing = pick(d, ",", ",", ";", "\t", "|", " ", " ", " "), pick(d, ".", ".", ","), pick(d, "NA", "?", "NaN", "#N/A", "")
	d.aligned = d.separator == " " && !d.oneIn(4)
	header := d.fill()
	table, footer := slices.Concat(d.header, d.rows), []string(nil)
	switch ending := d.IntN(8); {
	case ending == 0:
		footer = []string{"", pick(d, "Source: the census of 2020, in part", "All of these figures are provisional and may be revised later")}
	case ending == 1 && d.sums[0] == "" && header != "row names":
		table = append(table, append([]string{"Total"}, d.sums[1:]...))
	case ending == 2 && header == "years":
		d.rows[len(d.rows)-1][0], d.want[0][len(d.rows)-1] = "Total", "Total" // the oil company
	}
	lines := d.lines(table)
	if d.oneIn(6) {
		lines = slices.Insert(lines, len(d.header)+1+d.IntN(len(d.rows)-1), pick(d, "", "# the gauge was moved here, by 2 m"))
	}
	end := pick(d, "\n", "\n", "\r\n", "\r")
	return strings.Join(slices.Concat(d.preamble(), lines, footer), end) + end
}

// differs says how a table is not the one that was written.
func (d *draft) differs(table *datasets.Table) string {
	if !slices.Equal(table.Names(), d.names) {
		return fmt.Sprintf("the names are %q, not %q", table.Names(), d.names)
	}
	for j, name := range d.names {
		if got, _ := table.Strings(name); !slices.Equal(got, d.want[j]) {
			return fmt.Sprintf("%s is %.300s, not %.300s", name, fmt.Sprintf("%q", got), fmt.Sprintf("%q", d.want[j]))
		}
	}
	return ""
}

func TestARandomLayoutIsReadBackOrRefusedWithItsCause(t *testing.T) {
	tables := 1000
	if testing.Short() {
		tables = 100
	}
	cause, right := regexp.MustCompile(`line \d+.*datasets\.[A-Z]|datasets\.[A-Z].*line \d+`), 0
	for seed := range uint64(tables) {
		d := &draft{Rand: rand.New(rand.NewPCG(seed, 1))}
		file := d.file()
		saved := must(pick[encoding.Encoding](d, utf.UTF8, utf.UTF8BOM, charmap.Windows1252, utf.UTF16(utf.LittleEndian, utf.UseBOM)).NewEncoder().String(file))
		table, err := datasets.Read(strings.NewReader(saved))
		switch {
		case err != nil && !cause.MatchString(err.Error()):
			t.Errorf("seed %d is refused without a line and an option: %v\n%.700q", seed, err, file)
		case err != nil:
			t.Logf("seed %d: %v", seed, err)
		case d.differs(table) != "":
			t.Errorf("seed %d: %s\n%.700q", seed, d.differs(table), file)
		default:
			right++
		}
	}
	if t.Logf("%d of %d are read back", right, tables); right < tables*95/100 {
		t.Errorf("only %d of %d are read back", right, tables)
	}
}
