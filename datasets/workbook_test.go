package datasets_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A testBook is a workbook that excelize writes, with its first sheet called Sheet1.
type testBook struct {
	*excelize.File
	t *testing.T
}

func newBook(t *testing.T, rows ...[]any) testBook {
	return testBook{excelize.NewFile(), t}.withSheet("Sheet1", rows...)
}

func (b testBook) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b testBook) withSheet(name string, rows ...[]any) testBook {
	must(b.NewSheet(name))
	for i, row := range rows {
		b.check(b.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
	}
	return b
}

func (b testBook) saved() string { return must(b.WriteToBuffer()).String() }

// rawBook returns a workbook with XML that excelize would not write. It has the settings, and one
// sheet with the header x, y, these rows, and what comes after them.
func rawBook(t *testing.T, settings, after string, rows ...string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	rows = append([]string{textCell("x") + textCell("y")}, rows...)
	for name, content := range map[string]string{
		"xl/workbook.xml": `<workbook><sheets><sheet name="S" id="a"/></sheets>` +
			settings + `</workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships>` +
			`<Relationship Id="a" Type="/worksheet" Target="s.xml"/></Relationships>`,
		"xl/s.xml": `<x:worksheet xmlns:x="x"><x:sheetData><row>` +
			strings.Join(rows, "</row><row>") + `</row></x:sheetData>` + after + `</x:worksheet>`,
	} {
		must(must(archive.Create(name)).Write([]byte(content)))
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func textCell(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }

func numberCell(x float64) string { return fmt.Sprintf("<c><v>%v</v></c>", x) }

// readStyled returns the cell that a number in a style is read as.
func readStyled(t *testing.T, serial float64, style excelize.Style, from1904 bool) string {
	book := newBook(t, []any{"x", "y"}, []any{serial, 1})
	book.check(book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	id := must(book.NewStyle(&style))
	if style.CustomNumFmt == nil { // excelize would replace the number of a language's format
		book.Styles.CellXfs.Xf[id].NumFmtID = &style.NumFmt
	}
	book.check(book.SetCellStyle("Sheet1", "A2", "A2", id))
	return must(read(t, book.saved()).Strings("x"))[0]
}

// The formats are those of ECMA-376, part 1, section 18.8.30. Excel shows 45352 as 1 March 2024.
func TestAWorkbooksBuiltInDateFormats(t *testing.T) {
	for id := 1; id <= 81; id++ {
		within := func(low, high int) bool { return id >= low && id <= high }
		isElapsed := id == 46 || id == 79
		hasDateOrTime := within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58) ||
			within(71, 81)
		want := "45352.5"
		if hasDateOrTime && !isElapsed {
			want = "2024-03-01 12:00:00"
		}
		if got := readStyled(t, 45352.5, excelize.Style{NumFmt: id}, false); got != want {
			t.Errorf("format %d gives %s, want %s", id, got, want)
		}
	}
	for _, id := range []int{18, 21, 32, 34, 45, 46, 56, 75} {
		if got := readStyled(t, 0.75, excelize.Style{NumFmt: id}, true); got != "0.75" {
			t.Errorf("format %d gives %s for three quarters of a day", id, got)
		}
	}
}

func TestAWorkbooksCustomFormatsAndDateSystems(t *testing.T) {
	for _, c := range []struct {
		format   string
		serial   float64
		from1904 bool
		want     string
	}{
		{"dd/mm/yyyy;@", 45352, false, "2024-03-01"},
		{"dd/mm/yyyy", 43890, true, "2024-03-01"},
		{"yyyy-mm-dd hh:mm:ss.000", 45352.25, false, "2024-03-01 06:00:00"},
		{"mmmm", 45352, false, "2024-03-01"},
		{`[$-411]ggge"年"m"月"`, 45352, false, "2024-03-01"},
		{"ว/ด/ปปปป", 45352, false, "2024-03-01"},
		{"yyyy-mm-dd", 1, false, "1900-01-01"},
		{"yyyy-mm-dd", 61, false, "1900-03-01"},
		{"yyyy-mm-dd", -1, false, "1899-12-29"},
		{"yyyy-mm-dd", -1, true, "1903-12-31"},
		{"yyyy-mm-dd", 2958465, false, "9999-12-31"},
		{"h:mm AM/PM", 0.5, false, "0.5"},
		{"[h]:mm", 400, false, "400"},
		{"[mm]", 400, false, "400"},
		{`0 "days"`, 400, false, "400"},
		{"#,##0.00 USD", 400, false, "400"},
		{"[Red]General", 400, false, "400"},
		{"0.0E+00", 400, false, "400"},
	} {
		got := readStyled(t, c.serial, excelize.Style{CustomNumFmt: &c.format}, c.from1904)
		if got != c.want {
			t.Errorf("%v in %s gives %s, want %s", c.serial, c.format, got, c.want)
		}
	}
}

func TestFormulasThatWereNeverCalculatedAreRefused(t *testing.T) {
	const onLoad = `<calcPr fullCalcOnLoad="1"/>`
	book := func(settings, after string, results ...string) string {
		var rows []string
		for i, result := range results {
			rows = append(rows, fmt.Sprintf("%s<c><f>A%d*2</f>%s</c>", numberCell(float64(i)), i+2, result))
		}
		return rawBook(t, settings, after, rows...)
	}
	const zero = "<v>0</v>"
	for _, file := range []string{
		book(onLoad, "", zero, zero, zero),
		book("", `<sheetCalcPr fullCalcOnLoad="true"/>`, "<v>0.0</v>", "<v>0.0</v>", "<v>0.0</v>"),
		book("", "", "", "", ""),
		book(onLoad, "", "<v/>", "<v>2</v>", "<v>4</v>"),
	} {
		for _, options := range [][]datasets.Option{nil, {datasets.AsText("y")}} {
			table := read(t, file, options...)
			wantColumn(t, table, "x", 0, 1, 2)
			_, err := table.Data(datasets.Spec{Target: "x"})
			wantError(t, err, "line 2, column 2", "=A2*2", "never been calculated")
		}
	}
	wantColumn(t, read(t, book(onLoad, "", zero, "<v>2</v>", zero)), "y", 0, 2, 0)
	wantColumn(t, read(t, book("", "", zero, zero, zero)), "y", 0, 0, 0)
}

func TestMergedCellsHoldTheValueOfTheirRange(t *testing.T) {
	for _, c := range []struct {
		rows   [][]any
		merged string
		want   string
	}{
		{
			[][]any{{"site", "n", "y"}, {"Ash", 7, 1}, {nil, nil, 2}, {"Elm", 8, 3}, {nil, 9, 4}},
			"A2:A3 B2:B3 A4:A5",
			"site|n|y / Ash|7|1 / Ash|7|2 / Elm|8|3 / Elm|9|4",
		},
		{ // across, and in a block
			[][]any{{"id", "a", "b"}, {1, 5}, {2, 6, 7}, {3, 8}, {4}},
			"B2:C2 B4:C5",
			"id|a|b / 1|5|5 / 2|6|7 / 3|8|8 / 4|8|8",
		},
		{ // with a title, a header of two lines and a footnote
			[][]any{
				{"Trees of the county"},
				{"site", "oak", nil, "ash"},
				{nil, "young", "old", "young", "old"},
				{"North", 1, 2, 3, 4},
				{nil, 5, 6, 7, 8},
				{"Source: a census"},
			},
			"A1:E1 A2:A3 B2:C2 D2:E2 A4:A5 A6:E6",
			"site|oak young|oak old|ash young|ash old / North|1|2|3|4 / North|5|6|7|8",
		},
		{ // only to make the cells wider and taller
			[][]any{{"a", nil, "b"}, {1, nil, 2}, {}, {3, nil, 4}},
			"A1:B1 A2:B3 C2:C3 A4:B4",
			"a|b / 1|2 / 3|4",
		},
		{
			[][]any{{"group", "who"}, {"Red", "Ann"}, {nil, "Bo"}, {"Blue", "Cy"}, {nil, "Di"}},
			"A2:A3 A4:A5",
			"group|who / Red|Ann / Red|Bo / Blue|Cy / Blue|Di",
		},
	} {
		book := newBook(t, c.rows...)
		for merged := range strings.FieldsSeq(c.merged) {
			first, last, _ := strings.Cut(merged, ":")
			book.check(book.MergeCell("Sheet1", first, last))
		}
		wantTables(t, []tableCase{{book.saved(), c.want}})
	}
}

func TestAHugeMergedRangeTakesNoMemory(t *testing.T) {
	file := rawBook(t, "", `<x:mergeCells><x:mergeCell ref="B2:XFD1048576"/></x:mergeCells>`,
		numberCell(1)+numberCell(5), numberCell(2), numberCell(3))
	bytes := testenv.Allocated(func() { wantTables(t, []tableCase{{file, "x|y / 1|5 / 2|5 / 3|5"}}) })
	if bytes > 10e6 {
		t.Errorf("it took %d bytes", bytes)
	}
}

func TestWhatAWorkbookStoresAsText(t *testing.T) {
	file := newBook(t,
		[]any{"agent", "zip", "land", "card", "typed"},
		[]any{"007", "02134", "NA", "12345678901234567", "0.5"},
		[]any{"120", 90210, "DE", "12345678901234568", "0"},
		[]any{"008", 10001, nil, "12345678901234569", "12"},
	).saved()
	table := read(t, file)
	wantWords(t, table, "agent", "007", "120", "008")
	wantWords(t, table, "land", "NA", "DE", "")
	wantWords(t, table, "card", "12345678901234567", "12345678901234568", "12345678901234569")
	wantColumn(t, table, "typed", 0.5, 0, 12)
	_, err := table.Floats("zip")
	wantError(t, err, `"02134"`, `AsText("zip")`, `AsNumbers("zip")`)

	table = read(t, file, datasets.AsNumbers("agent", "zip"), datasets.MissingAs("NA"))
	wantColumn(t, table, "agent", 7, 120, 8)
	wantColumn(t, table, "zip", 2134, 90210, 10001)
	wantWords(t, table, "land", "", "DE", "")

	fromR := newBook(t, []any{"sex", "mass"}, []any{"male", 3}, []any{"NA", 4}, []any{"male", "NA"})
	wantTables(t, []tableCase{{fromR.saved(), "sex|mass / male|3 / |4 / male|"}})
}

func TestAWorkbooksErrorsBooleansAndEscapes(t *testing.T) {
	const spill = `<c t="e"><f>A:A</f><v>#SPILL!</v></c>`
	file := rawBook(t, "", "",
		numberCell(1)+textCell("a_x0020_b"), spill+textCell("NA"), numberCell(2)+spill)
	wantColumn(t, read(t, file), "x", 1, nan, 2)
	wantWords(t, read(t, file), "y", "a b", "NA", "")

	var rows []string
	for i, value := range []string{"1", "true", "0", "false", ""} {
		rows = append(rows, numberCell(float64(i))+`<c t="b"><v>`+value+`</v></c>`)
	}
	wantColumn(t, read(t, rawBook(t, "", "", rows...)), "y", 1, 1, 0, 0, nan)
}

func TestACoverIsNotReadForTheTable(t *testing.T) {
	data := [][]any{{"year", "a", "b"}, {2020, 1.5, 2}, {2021, 2.5, 3}, {2022, 3.5, 4}}
	for _, cover := range [][][]any{
		{{"Title", "Trees"}, {"Author", "Ann Lee"}, {"Licence", "CC0"}},
		{{"Title", "Trees"}, {"Year", 2024}, {"Version", 2}},
		{{"No.", "Sheet"}, {1, "Counts"}, {2, "Heights"}, {3, "Ages"}, {4, "Sites"}},
		{{"Trees"}, {"Updated:", nil, "2024-03-01"}, {}, {nil, "Unit", "Sex"}, {nil, "%", "All"}},
	} {
		file := newBook(t, cover...).withSheet("Counts", data...).saved()
		_, err := datasets.Read(strings.NewReader(file))
		wantError(t, err, "cover", `datasets.Sheet("Counts")`)
		wantColumn(t, read(t, file, datasets.Sheet("Counts")), "b", 2, 3, 4)
	}

	codebook := [][]any{{"name", "meaning"}, {"year", "when"}, {"a", "oaks"}, {"b", "elms"}, {"c", "-"}}
	book := newBook(t, data...).withSheet("a", codebook...).withSheet("Again", data...)
	wantColumn(t, read(t, book.saved()), "b", 2, 3, 4)

	unclear := newBook(t, []any{1, "oops", 3}, []any{4, 5, 6}, []any{7, 8, 9})
	_, err := datasets.Read(strings.NewReader(unclear.withSheet("Counts", data...).saved()))
	wantError(t, err, "unclear", "datasets.Sheet", `"Counts"`)
}
