package datasets_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func init() { testenv.SeedProperties() }

func TestRandomTablesInRandomDialectsReadBack(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8,
		unicode.UTF8BOM,
		charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	}
	rapid.Check(t, func(r *rapid.T) {
		pick := func(label string, options ...string) string {
			return rapid.SampledFrom(options).Draw(r, label)
		}
		separator := pick("separator", ",", ";", "\t", "|", "   ")
		mark := pick("decimal mark", ".", ",")
		missing := pick("missing", "NA", "?", "NaN", "#N/A", `""`)
		quoteAll := rapid.Bool().Draw(r, "quote all")
		quote := func(cell string) string {
			if quoteAll || strings.ContainsAny(cell, separator+`"`) {
				return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			return cell
		}
		columns := rapid.IntRange(2, 5).Draw(r, "columns")
		rows := rapid.IntRange(3, 12).Draw(r, "rows")
		textColumn := rapid.IntRange(0, 8).Draw(r, "text column")

		names := []string{"größe", "body mass", "x.1", "price (net)", "id"}[:columns]
		lines := make([][]string, rows+1)
		want := make([]vec, columns)
		for j, name := range names {
			lines[0] = append(lines[0], quote(name))
			missingRow := rapid.IntRange(0, 2*rows).Draw(r, "missing row")
			for i := range rows {
				x := float64(rapid.IntRange(-1e7, 1e7).Draw(r, "hundredths")) / 100
				cell := quote(strings.Replace(strconv.FormatFloat(x, 'f', -1, 64), ".", mark, 1))
				if j == textColumn {
					cell = quote(pick("word", "Adélie", "New York", `a "b"`, "Lee, Ann", "x;y"))
				} else if i == missingRow && j > 0 {
					x, cell = nan, missing
				}
				lines[i+1] = append(lines[i+1], cell)
				want[j] = append(want[j], x)
			}
		}
		end := pick("line end", "\n", "\r\n", "\r")
		file := strings.ReplaceAll(pick("top", "", "A title\n\n", "# one\n# two\n"), "\n", end)
		for _, cells := range lines {
			file += strings.Join(cells, separator) + end
		}
		saved, _ := rapid.SampledFrom(encodings).Draw(r, "encoding").NewEncoder().String(file)

		table, err := datasets.Read(strings.NewReader(saved))
		if err != nil || !slices.Equal(table.Names(), names) {
			r.Fatalf("%q: %v\n%v", file, err, table)
		}
		for j, name := range names {
			if got, err := table.Floats(name); j != textColumn && !floats.Same(got, want[j]) {
				r.Fatalf("%q: %s = %v, %v; want %v", file, name, got, err, want[j])
			}
		}
	})
}

func TestWorkbook(t *testing.T) {
	book := excelize.NewFile()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(book.SetCellValue("Sheet1", "A1", "A cover"))
	_, err := book.NewSheet("Data")
	must(err)
	for i, row := range [][]any{
		{"A title"},
		{},
		{"mass", "when", "ok", "typed", "sum", "who"},
		{1.234, time.Date(1970, 1, 2, 12, 0, 0, 0, time.UTC), true, "1,5", 3, "<b>Ann</b>"},
		{nil, time.Date(1970, 1, 4, 0, 0, 0, 0, time.UTC), false, 2.125, 4, "Bo"},
		{5.678, nil, true, "3"},
	} {
		must(book.SetSheetRow("Data", fmt.Sprint("B", i+2), &row))
	}
	must(book.SetCellFormula("Data", "F7", "1+1"))
	saved, err := book.WriteToBuffer()
	must(err)

	table := read(t, saved.String())
	wantColumn(t, table, "mass", 1.234, nan, 5.678)
	wantColumn(t, table, "when", 1.5, 3, nan)
	wantColumn(t, table, "ok", 1, 0, 1)
	wantColumn(t, table, "typed", 1.5, 2.125, 3)
	if who, _ := table.Strings("who"); !slices.Equal(who, []string{"<b>Ann</b>", "Bo", ""}) {
		t.Errorf("%q", who)
	}
	_, err = table.Floats("sum")
	wantError(t, err, "line 7, column 6", "=1+1")
	_, err = datasets.Read(saved, datasets.Sheet("nope"))
	wantError(t, err, `"Sheet1", "Data"`)
}

func TestAWorkbookThatUnpacksTooFarIsRefused(t *testing.T) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	must(archive.CreateRaw(&zip.FileHeader{
		Name:               "xl/workbook.xml",
		Method:             zip.Deflate,
		UncompressedSize64: 2 << 30,
	}))
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	_, err := datasets.Read(&file)
	wantError(t, err, "limit of 1024 MB")
}
