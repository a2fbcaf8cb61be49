package datasets_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

type vec = []float64

var nan = math.NaN()

func read(t testing.TB, file string, opts ...datasets.Option) *datasets.Table {
	t.Helper()
	table, err := datasets.Read(strings.NewReader(file), opts...)
	if err != nil {
		t.Fatalf("%q: %v", file, err)
	}
	return table
}

func wantColumn(t testing.TB, table *datasets.Table, name string, want ...float64) {
	t.Helper()
	if got, err := table.Floats(name); err != nil || !floats.Same(got, want) {
		t.Errorf("%s = %v, %v; want %v, in\n%v", name, got, err, want, table)
	}
}

func wantError(t testing.TB, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("got %v, want an error with %q", err, phrase)
		}
	}
}

func TestPublishedFiles(t *testing.T) {
	for _, c := range []struct {
		file, column  string
		rows, missing int
		mean          float64
	}{
		{"winequality-red.csv", "alcohol", 1599, 0, 10.422983114446529},
		{"auto-mpg.data", "column 4", 398, 6, 104.46938775510205},
		{"airquality.csv", "Ozone", 153, 37, 42.12931034482759},
		{"beer-consumption-sao-paulo.csv", "Temperatura Media (C)", 365, 0, 21.22635616438356},
		{"penguins.csv", "body_mass_g", 344, 2, 4201.754385964912},
	} {
		table, err := datasets.Load(testenv.ReferenceData(t, "tables", c.file))
		if err != nil {
			t.Fatal(err)
		}
		values, err := table.Floats(c.column)
		known := slices.DeleteFunc(values, math.IsNaN)
		mean := stat.Mean(known, nil)
		countsAgree := table.Len() == c.rows && c.rows-len(known) == c.missing
		if err != nil || !countsAgree || math.Abs(mean/c.mean-1) > 1e-13 {
			t.Errorf("%s: %v, mean %v of %d, in\n%v", c.file, err, mean, len(known), table)
		}
		if strings.HasPrefix(c.file, "beer") {
			_, err := table.Floats("Consumo de cerveja (litros)")
			wantError(t, err, "ambiguous", "DecimalComma")
		}
	}
}

func TestEveryWayOfSavingGivesTheSameNumbers(t *testing.T) {
	utf16 := func(ascii string) string {
		return "\xff\xfe" + strings.Join(strings.Split(ascii, ""), "\x00") + "\x00"
	}
	for name, file := range map[string]string{
		"plain":               "a,b\n1.5,-2\n3,4000.25\n,6\n",
		"no last line end":    "a,b\r\n1.5,-2\r\n3,4000.25\r\nNA,6",
		"old Mac":             "a,b\r1.5,-2\r3,4000.25\r?,6\r",
		"doubled returns":     "a,b\r\r\n1.5,-2\r\r\n3,4000.25\r\r\n,6\r\r\n",
		"byte-order mark":     "\ufeff\"a\",b\n1.5,-2\n3,4000.25\n#N/A,6\n",
		"UTF-16":              utf16("a\tb\n1.5\t-2\n3\t4000.25\n\t6\n"),
		"Excel's hint":        "sep=|\na|b\n1.5|-2\n3|4000.25\n|6\n",
		"European":            "a;b\n1,5;−2\n3;4.000,25\n-;6\n",
		"French":              "a;b\n1,5 \x80;-2\n3 \x80;4\xa0000,25\n;6\n",
		"accounts":            "a,b\n$1.50,($2.00)\n$3,\"$4,000.25\"\nn/a,$6\n",
		"percent, exponent":   "a,b\n150%,-2e0\n300 %,4.00025D+03\nnull,+6\n",
		"aligned":             "  a        b\n1.5       -2\n  3  4000.25\nNaN        6\n",
		"R's write.table":     "\"a\" \"b\"\n\"1\" 1.5 -2\n\"2\" 3 4000.25\n\"3\" NA 6\n",
		"pandas' index":       ",a,b\n0,1.5,-2\n1,3,4000.25\n2,,6\n",
		"NumPy's header":      "# a b\n1.5 -2\n3 4000.25\nnan 6\n",
		"title":               "Results of the survey\n\na,b\n1.5,-2\n3,4000.25\n,6\n",
		"title with a comma":  "Survey, first wave\na,b\n1.5,-2\n3,4000.25\n,6\n",
		"comments":            "# made by \"us\n# x, y\na,b\n1.5,-2\n# halfway, 2\n3,4000.25\n,6\n",
		"margins":             ",,,\n,Survey,,\n,,,\n, a , b ,\n,1.5,-2,\n,,,\n,3,4000.25,\n,NA,6,\n",
		"units":               "a,b\n(m),(kg)\n1.5,-2\n3,4000.25\n,6\n",
		"trailing separators": "a,b\n1.5,-2,\n3,4000.25,\n,6,\n",
		"footer": "a,b\n1.5,-2\n3,4000.25\n,6\nTotal,4004.25\n\n" +
			"Source: a census, in part, of 2020\n",
		"two files joined": "a,b\n1.5,-2\n3,4000.25\na,b\n,6\n",
		"Markdown": "```\n| a | b |\n|---|--:|\n| 1.5 | -2 |\n" +
			"| 3 | 4000.25 |\n| | 6 |\n```\n",
		"full-width digits": "a,b\n１．５,-2\n3,4000.25\n,6\n",
	} {
		t.Run(name, func(t *testing.T) {
			table := read(t, file)
			if !slices.Equal(table.Names(), []string{"a", "b"}) {
				t.Fatal(table)
			}
			wantColumn(t, table, "a", 1.5, 3, nan)
			wantColumn(t, table, "b", -2, 4000.25, 6)
		})
	}
}

func TestLayouts(t *testing.T) {
	for file, want := range map[string]string{
		"1,2\n3,4\n":                           "2: column 1|column 2",
		"0,1\n1,0\n":                           "2: column 1|column 2",
		"0,1\n0.5,2\n1.5,3\n":                  "2: 0|1",
		"x\n1,5\n2,5\n":                        "2: x",
		"year,rain\n1990*,T\n1991,2\n1992,3\n": "3: year|rain",
		"name,10,20,50\nA,0.5,0.7,0.9\nB,0.4,0.6,0.8\n":                         "2: name|10|20|50",
		"Data:  y  x\n  1.5  2\n  2.5  3\n  3.5  4\n":                           "3: y|x",
		"#YY MM DD hh WSPD\n#yr mo dy hr m/s\n2020 1 2 3 4.5\n2020 1 2 4 5.5\n": "2: #YY|MM|DD|hh|WSPD",
		"1\n2\n":                                        "2: column 1",
		"x\n1\n\"\"\n3\n":                               "3: x",
		"city\nNew York\nLos Angeles\nRome\n":           "3: city",
		"body mass\n1\n2\n":                             "2: body mass",
		"x,x,X, x \n1,2,3,4\n":                          "1: x|x (2)|X|x (3)",
		"land,2019,2020\nUK,1,2\nFR,3,4\n":              "2: land|2019|2020",
		"Body mass  Wing span\n1.5  2\n3    4\n":        "2: Body mass|Wing span",
		"tags,n\na;b,1\nc;d,2\n":                        "2: tags|n",
		"who;n\nLee, Ann;1\nRay, Bo;2\n":                "2: who|n",
		"#,n\n1,5\n2,6\n":                               "2: #|n",
		"colour,n\n#ff0000,1\n#00ff00,2\n":              "2: colour|n",
		"%,n\n1,5\n2,6\n":                               "2: %|n",
		"a,b\nx,y\nz,y\n":                               "2: a|b",
		"x,y\nz,y\nx,w\n":                               "3: column 1|column 2",
		"note,n\n\"two\nlines, \"\"quoted\"\"\",1\n":    "1: note|n",
		"size,n\n5\" disk,1\n3\" disk,2\n":              "2: size|n",
		"a,b,c,d\n,,,1\n1,2,3,4\n5,6,7,8\n":             "3: a|b|c|d",
		"a,b,c\nNA,NA,NA\n1,2,3\n4,5,6\n":               "3: a|b|c",
		"who,a,b\nAnn,,\nBo,2,3\nCy Lee,,\n":            "3: who|a|b",
		"who,a,b\nAnn,NA,NA\nBo,2,3\nCy,5,6\n":          "3: who|a|b",
		"who,where,a\nAnn,Rome,\nBo,Oslo,3\nCy,Ur,6\n":  "3: who|where|a",
		"Ann,Rome,?\nBo,Oslo,3\nCy,Ur,6\n":              "3: column 1|column 2|column 3",
		"when,n\n2020-01-01 10:00,1\n2020-01-02 9:30,2": "2: when|n",
	} {
		table := read(t, file)
		got := fmt.Sprintf("%d: %s", table.Len(), strings.Join(table.Names(), "|"))
		if got != want {
			t.Errorf("%q: got %s, want %s, in\n%v", file, got, want, table)
		}
	}
}

func TestAnAmbiguousColumnNamesItsCellAndTheOptionThatResolvesIt(t *testing.T) {
	oops := datasets.MissingAs("oops")
	for _, c := range []struct {
		file   string
		line   int
		advice string
		option datasets.Option
		want   vec
	}{
		{"n,x\n1,1\n2,oops\n3,3\n", 3, `MissingAs("oops")`, oops, vec{1, nan, 3}},
		{"n,x\n1,oops\n2,2\n3,3\n", 2, `MissingAs("oops")`, oops, vec{nan, 2, 3}},
		{"n,x\nAnn,oops\nBo,2\nCy,3\n", 2, `MissingAs("oops")`, oops, vec{nan, 2, 3}},
		{"n,x\n1,\"1,234\"\n2,5\n", 2, `DecimalPoint("x")`, datasets.DecimalPoint("x"), vec{1234, 5}},
		{"n;x\n0,5;1.234\n2;5\n", 2, `DecimalComma("x")`, datasets.DecimalComma("X"), vec{1234, 5}},
		{"n\tx\n1\t12.345\n2\t987\n", 2, `DecimalComma("x")`, datasets.DecimalComma(), vec{12345, 987}},
		{"n,x\n1,01/02/1970\n", 2, `DayFirst("x")`, datasets.DayFirst(), vec{31}},
		{"n,x\n1,01/02/1970\n", 2, `MonthFirst("x")`, datasets.MonthFirst("x"), vec{1}},
	} {
		table := read(t, c.file)
		_, err := table.Floats("x")
		wantError(t, err, fmt.Sprintf("line %d, column 2", c.line), `"x"`, c.advice)
		_, err = table.Data(datasets.Spec{Target: "x"})
		wantError(t, err, c.advice)
		if !strings.Contains(table.String(), "in doubt") {
			t.Errorf("the column is not marked in\n%v", table)
		}
		wantColumn(t, read(t, c.file, c.option), "x", c.want...)
	}
	lateTypo := "n,x\n" + strings.Repeat("1,2\n", 5000) + "1,3O\n"
	for file, words := range map[string]string{
		"n;x\n1;1.5\n2;2,5\n":               "decimal point",
		"n,x\n1,5%\n2,0.05\n":               "unit",
		"n,x\n1,$5\n2,€5\n":                 "unit",
		"n,x\n1,13/01/2020\n2,01/13/2020\n": "day first",
		lateTypo:                            "line 5002",
	} {
		_, err := read(t, file).Floats("x")
		wantError(t, err, words)
	}
}

func TestKinds(t *testing.T) {
	table := read(t, "ok,when,sex,pain\n"+
		"Yes,2 Jan 1970,F,none\n"+
		"no,1970-01-03T12:00Z,F,mild\n"+
		",\"Jan 4, 1970\",F,NA\n")
	wantColumn(t, table, "OK", 1, 0, nan)
	wantColumn(t, table, " when ", 1, 2.5, 3)
	_, err := table.Floats("sex")
	wantError(t, err, "text")
	if pain, _ := table.Strings("pain"); !slices.Equal(pain, []string{"none", "mild", ""}) {
		t.Errorf("%q", pain)
	}
	_, err = table.Floats("age")
	wantError(t, err, `"age"`, `"ok", "when", "sex", "pain"`)

	wantColumn(t, read(t, "Gr\xf6\xdfe,n\n1,2\n"), "größe", 1)
	wantColumn(t, read(t, "\xb3,n\n1,2\n", datasets.Encoding(charmap.Windows1250)), "ł", 1)
}

func TestWhatCannotBeReadIsRefusedWithItsPlace(t *testing.T) {
	testenv.Slow(t)
	for file, words := range map[string]string{
		"":                                           "no data",
		"a,b\n":                                      "no rows",
		"a,b\n1,2\n3,4,5\n6,7\n":                     "line 3, column 3",
		"a,b,c\n1,2,3\n4,5\n6,7,8\n":                 "line 3, column 3",
		"a,b,c\n1,2,3\n6,7,8\n4,5":                   "line 4, column 3",
		"a,b,c\n4,5\n1,2,3\n6,7,8\n":                 "line 2, column 3",
		"a,b\n1,2\n3,\"x\n5,6\n":                     "line 3, column 2",
		"a,b\n1,\"x\n3,\"y\"\n5,z\n":                 "line 2, column 2",
		"a,b,c\n1,2\n3,4\n5,6\n":                     "SkipLines(1)",
		"1,oops,3\n4,5,6\n7,8,9\n":                   "Header(true)",
		"<!DOCTYPE html><html>":                      "web page",
		"\xd0\xcf\x11\xe0\xa1":                       "xls",
		"PK\x03\x04 and no more":                     "damaged",
		strings.Repeat("1,", 100_001) + "1\n":        "limit of 100000 columns",
		"a,b\n" + strings.Repeat("1", 17<<20) + "\n": "limit of 16 MB",
	} {
		_, err := datasets.Read(strings.NewReader(file))
		wantError(t, err, words)
	}
	wantColumn(t, read(t, "a,b,c\n1,2,3\n4,5\n", datasets.PadShortRows()), "c", 3, nan)

	huge := filepath.Join(t.TempDir(), "huge.csv")
	if err := os.WriteFile(huge, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(huge, 3<<30); err != nil { // a sparse file takes no room
		t.Fatal(err)
	}
	_, err := datasets.Load(huge)
	wantError(t, err, "huge.csv", "limit")
	_, err = datasets.Read(iotest.ErrReader(io.ErrClosedPipe))
	wantError(t, err, "closed pipe")
}

func TestNoRowDisappearsUncounted(t *testing.T) {
	table := read(t, "Title\n\na,b\n1,2\n\n,\n# why\n3,4\nTotal,6\n")
	wantNote(t, table, "above the table: 1 line")
	wantNote(t, table, "2 empty rows")
	wantNote(t, table, "comments or rules: 1 line")
	wantNote(t, table, "below the table: 1 line")
}

func TestALongStream(t *testing.T) {
	table := read(t, "é,b\n"+strings.Repeat("1.5,é\n", 300_000))
	if table.Len() != 300_000 || table.Names()[0] != "é" {
		t.Error(table)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"a,b\n1,2\n",
		"sep=;\n#x\n\"a\";b\n1,5;\"2\n\"\n",
		"\xff\xfea\x00",
		" a  b\nr 1  2\n",
		"x\n01/02/2020\n5%\n",
		",\n,,1\n'a',|",
		"k,n\nA,1\nB,2.5\nSum,3.5\n,7\nMax,2\n\nKey,\n*,a mark\n",
		"A title\nFull name Age\nAnn Lee    30\nBo          2\n\nx y\n1 2\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		table, err := datasets.Read(bytes.NewReader(file))
		if err != nil {
			return
		}
		_ = table.String()
		for _, name := range table.Names() {
			if words, err := table.Strings(name); err != nil || len(words) != table.Len() {
				t.Fatalf("%q has %d of %d rows: %v", name, len(words), table.Len(), err)
			}
			d, err := table.Data(datasets.Spec{Target: name, Missing: datasets.FillMedian})
			if err == nil && floats.HasNaN(d.Y) {
				t.Fatalf("NaN in the target %q", name)
			}
		}
	})
}

func TestOptionsOverruleTheReader(t *testing.T) {
	wantColumn(t, read(t, "1,oops,3\n4,5,6\n", datasets.Header(true)), "oops", 5)
	wantColumn(t, read(t, "1,oops,3\n4,5,6\n", datasets.Header(false)), "column 3", 3, 6)
	wantColumn(t, read(t, "2,3\n4,5\n", datasets.Header(true)), "3", 5)
	wantColumn(t, read(t, "9,9\n8,8\na,b\n1,2\n", datasets.SkipLines(2)), "b", 2)
	wantColumn(t, read(t, "a:b\n1,5:2\n", datasets.Separator(':')), "a", 1.5)
	wantWords(t, read(t, "zip,n\n01067,1\n", datasets.AsText("zip")), "zip", "01067")
	signs := read(t, "sign,land,n\n+,NA,1\n-,DE,2\n", datasets.AsText("land"))
	wantWords(t, signs, "sign", "+", "-")
	wantWords(t, signs, "land", "NA", "DE")
	for words, option := range map[string]datasets.Option{
		"negative": datasets.SkipLines(-1),
		"separate": datasets.Separator('"'),
		`"a", "b"`: datasets.AsText("c"),
		"empty":    {},
	} {
		_, err := datasets.Read(strings.NewReader("a,b\n1,2\n"), option)
		wantError(t, err, words)
	}
}

func TestAFirstRowThatSaysNoToAllIsARow(t *testing.T) {
	const rest = "yes,Graz,no\nyes,Ulm,yes\nno,Graz,yes\nyes,Ulm,yes\n"
	for _, first := range []string{"no,Ulm,no", "No,Ulm,No", "no,Ulm,"} {
		table := read(t, "fever,town,ill\n"+first+"\n"+rest)
		if table.Len() != 5 || table.Names()[0] != "fever" {
			t.Error(table)
		}
	}
}
