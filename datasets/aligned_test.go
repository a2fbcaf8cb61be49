package datasets_test

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestColumnsAlignedWithSpaces(t *testing.T) {
	const prose = "Sensor 7 was moved on day 12.\n" +
		"It was cleaned and dried, and then put back.\n" +
		"See the log for more about that\n"
	wantTables(t, []tableCase{
		{
			"" +
				"time      mass sigma\n" +
				"2000.00   10.00   3.00\n" +
				"2000.25   10.50   3.25\n",
			"time|mass|sigma / 2000|10|3 / 2000.25|10.5|3.25",
		},
		{
			"" +
				"    x     y\n" +
				" 0.50  1.00\n" +
				" 1.50 12.25\n" +
				" 2.50  3.00\n",
			"x|y / 0.5|1 / 1.5|12.25 / 2.5|3",
		},
		{
			"" +
				"    x     y\n" +
				" 0.50  1.00\n" +
				" 1.50123.25\n" +
				" 2.50  3.00\n" +
				" 3.50-12.25\n" +
				" 4.50  5.00\n",
			"x|y / 0.5|1 / 1.5|123.25 / 2.5|3 / 3.5|-12.25 / 4.5|5",
		},
		{
			"" +
				"#     t      x\n" +
				"   0.00   1.25\n" +
				"   0.10   1.50\n",
			"t|x / 0|1.25 / 0.1|1.5",
		},
		{
			"" +
				"# made by a program\n" +
				"# t x y\n" +
				"0.0e+00 1.0e+00 2.0e+00\n" +
				"1.0e+00 3.0e+00 4.0e+00\n",
			"t|x|y / 0|1|2 / 1|3|4",
		},
		{
			"" +
				"# Body mass  Wing span\n" +
				"  1.5        2\n" +
				"  3          4\n",
			"Body mass|Wing span / 1.5|2 / 3|4",
		},
		{
			"" +
				"Body mass Wing span\n" +
				"     1.50      2.25\n" +
				"    13.00      4.50\n",
			"Body mass|Wing span / 1.5|2.25 / 13|4.5",
		},
		{
			"" +
				"   body mass  x\n" +
				"0        1.5  2\n" +
				"1       13.0  4\n" +
				"2        2.5  7\n",
			"body mass|x / 1.5|2 / 13|4 / 2.5|7",
		},
		{
			"" +
				"Rank Team        Conf\n" +
				"   1 Oak St      X1\n" +
				"   2 Elm         X2\n" +
				"   3 Ash         X1\n",
			"Rank|Team|Conf / 1|Oak St|X1 / 2|Elm|X2 / 3|Ash|X1",
		},
		{
			"" +
				"town       rain  sun\n" +
				"Ulm         1.5    2\n" +
				"New York           4\n" +
				"Graz       12.5    6\n",
			"town|rain|sun / Ulm|1.5|2 / New York||4 / Graz|12.5|6",
		},
		{
			"" +
				"Full name  Age\n" +
				"Ann Lee  30\n" +
				"Boris Ray  25\n" +
				"Cy Nakamura  41\n",
			"Full name|Age / Ann Lee|30 / Boris Ray|25 / Cy Nakamura|41",
		},
		{
			"" +
				"when                 level\n" +
				"2020-01-01 10:00:00    1.5\n" +
				"2020-01-01 11:00:00    2.5\n",
			"when|level / 2020-01-01 10:00:00|1.5 / 2020-01-01 11:00:00|2.5",
		},
		{strings.Repeat("# a remark\n", 20_000) + "x y\n1 2\n", "x|y / 1|2"},
		{
			"" +
				"site  group   y\n" +
				"A     control 1.5\n" +
				"Birch         2.5\n" +
				"C     treated 3.5\n" +
				"D     control 4.5\n",
			"site|group|y / A|control|1.5 / Birch||2.5 / C|treated|3.5 / D|control|4.5",
		},
		{
			"" +
				"Cycle hire data\n" +
				"x y z\n" +
				"1 2 3\n" +
				"4 5 7\n",
			"x|y|z / 1|2|3 / 4|5|7",
		},
		{
			"" +
				"# an odd \"quote\n" +
				"An \"open quote\n" +
				"\n" +
				"x y\n" +
				"1 2\n" +
				"4 5\n",
			"x|y / 1|2 / 4|5",
		},
		{
			strings.Repeat(prose, 700) + "\nx y\n1 2\n4 5\n7 9",
			"x|y / 1|2 / 4|5 / 7|9",
		},
	})
}

func TestNISTsFilesNeedNoOption(t *testing.T) {
	const names = `Bennett5 BoxBOD Chwirut1 Chwirut2 DanWood ENSO Eckerle4 Gauss1 Gauss2 Gauss3
		Hahn1 Kirby2 Lanczos1 Lanczos2 Lanczos3 MGH09 MGH10 MGH17 Misra1a Misra1b Misra1c Misra1d
		Nelson Rat42 Rat43 Roszman1 Thurber`
	for _, name := range strings.Fields(names) {
		path := testenv.ReferenceData(t, "nist", name+".dat")
		lines := strings.Split(strings.TrimSpace(string(must(os.ReadFile(path)))), "\n")
		table, err := datasets.Load(path)
		if err != nil {
			t.Error(err)
			continue
		}
		header, rows := lines[59], lines[60:] // as each file says, the data begin on line 61
		for j, column := range strings.Fields(header)[1:] {
			var want vec
			for _, row := range rows {
				want = append(want, must(strconv.ParseFloat(strings.Fields(row)[j], 64)))
			}
			wantColumn(t, table, column, want...)
		}
	}
}

func TestALongTableKeepsToItsColumnsBeyondTheSample(t *testing.T) {
	var file strings.Builder
	var want vec
	fmt.Fprintf(&file, "%-10s%8s%8s\n", "town", "x", "y")
	for i := range 20_000 {
		y := float64(i%97) + 0.25
		if i == 19_000 {
			y = 12345.25 // which fills its field
		}
		want = append(want, y)
		town := []string{"Ulm", "Graz", "Oslo", "New York"}[i%4]
		fmt.Fprintf(&file, "%-10s%8.2f%8.2f\n", town, float64(i%13), y)
	}
	wantColumn(t, read(t, file.String()), "y", want...)
}

func TestASpaceThatMayBeInsideACellIsRefused(t *testing.T) {
	const people = "Ann Lee 30\nBo Ray 25\nCy Ito 41\n"
	wantReadings(t, "Full name Age\n"+people, "Full|name|Age / Ann|Lee|30 / Bo|Ray|25 / Cy|Ito|41")
	wantReadings(t, "name age\n"+people, "name|age / Lee|30 / Ray|25 / Ito|41")
	wantReadings(t, "id city\n7 New York\n7 Cape Town\n", "1|2|3 / 7|New|York / 7|Cape|Town")
	wantReadings(t, "city size\nNew York 8.3\nRome 2.8\nCape Town 4.6\nOslo 0.7\n",
		"city size / New York 8.3 / Rome 2.8 / Cape Town 4.6 / Oslo 0.7")
	wantTables(t, []tableCase{
		{"first last age\n" + people, "first|last|age / Ann|Lee|30 / Bo|Ray|25 / Cy|Ito|41"},
		{
			"\"Full name\" Age\n\"Ann Lee\" 30\n\"Bo Ray\" 25\n",
			"Full name|Age / Ann Lee|30 / Bo Ray|25",
		},
	})
}

func TestALineAboveAlignedColumnsThatMayNameThemIsRefused(t *testing.T) {
	const rows = "1.5|2|3 / 4|5.5|7"
	wantReadings(t, "Speed depth rate\nknots (m) knots\n1.5 2 3\n4 5.5 7\n",
		"Speed|depth|rate / "+rows, "knots|(m)|knots (2) / "+rows)
}

func TestWideGapsNeedNotLineUpWithTheHeader(t *testing.T) {
	wantTables(t, []tableCase{
		{
			"Full name  Home town\n67  Cape Town\n78  Rome\n58  New York\n",
			"Full name|Home town / 67|Cape Town / 78|Rome / 58|New York",
		},
		{
			"name of site  kind  ph\nEly  bog  4\nRye  fen  7\nUsk  bog  5\n",
			"name of site|kind|ph / Ely|bog|4 / Rye|fen|7 / Usk|bog|5",
		},
	})
}

func TestAPhraseBeyondTheSampleIsNotCutOnAGuess(t *testing.T) {
	var file strings.Builder
	line := func(town, group, y string) { fmt.Fprintf(&file, "%-14s %s %7s\n", town, group, y) }
	line("town", "variety", "y")
	for i := range 5000 {
		line([]string{"Ulm", "Oslo", "Lisbon"}[i%3], "treated", fmt.Sprint(i*i%1009))
	}
	line("Rio de Janeiro", "control", "5")
	table, err := datasets.Read(strings.NewReader(file.String()))
	if err != nil {
		wantError(t, err, "line 5002", "quotes")
	} else if got := must(table.Strings("town"))[5000]; got != "Rio de Janeiro" {
		t.Errorf("the last town is %q", got)
	}
}
