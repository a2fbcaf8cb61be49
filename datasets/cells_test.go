package datasets_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

func wantWords(t testing.TB, table *datasets.Table, name string, want ...string) {
	t.Helper()
	if got, err := table.Strings(name); err != nil || !slices.Equal(got, want) {
		t.Errorf("%s = %q, %v; want %q, in\n%v", name, got, err, want, table)
	}
}

func wantNote(t testing.TB, table *datasets.Table, phrase string) {
	t.Helper()
	if !strings.Contains(strings.Join(table.Notes(), " "), phrase) {
		t.Errorf("no %q in\n%v", phrase, table)
	}
}

func TestDottedDates(t *testing.T) {
	const either = "day,y\n03.04.2024,1\n03.05.2024,2\n"
	wantWords(t, read(t, either), "day", "2024-04-03", "2024-05-03")
	wantNote(t, read(t, either), "day first")
	wantWords(t, read(t, either, datasets.MonthFirst()), "day", "2024-03-04", "2024-03-05")
	wantWords(t, read(t, either+"03.25.2024,3\n"), "day", "2024-03-04", "2024-03-05", "2024-03-25")
	wantWords(t, read(t, "day,y\n1.2.21,1\n15.2.21,2\n"), "day", "2021-02-01", "2021-02-15")
}

func TestVersionsAndSeasonsAreNotTakenForDates(t *testing.T) {
	for _, cells := range [][]string{
		{"1.2.10", "1.3.11", "2.1.12"},
		{"3.13.11", "3.9.18"},
		{"1.2.10", "1.2.9", "1.2.11"},
		{"2010-11", "2011-12", "2012-13"},
	} {
		table := read(t, "which,n\n"+strings.Join(cells, ",1\n")+",2\n")
		wantWords(t, table, "which", cells...)
		_, err := table.Floats("which")
		wantError(t, err, "which")
	}
	wantWords(t, read(t, "day,n\n1.2.10,1\n", datasets.DayFirst()), "day", "2010-02-01")
}

func TestAMonthIsItsFirstDay(t *testing.T) {
	for january, february := range map[string]string{
		"2021-01":  "2021-02",
		"2021/01":  "2021/02",
		"2021M01":  "2021M02",
		"Jan 2021": "February 2021",
		"1/2021":   "02/2021",
		"2021 Jan": "Feb-2021",
	} {
		wantColumn(t, read(t, "month,n\n"+january+",1\n"+february+",2\n"), "month", 18628, 18659)
	}
	wantWords(t, read(t, "month,n\n2010-10,1\n2010-11,2\n"), "month", "2010-10-01", "2010-11-01")
}

func TestThePositiveLabelMayBeSpeltAsInTheFile(t *testing.T) {
	for positive, negative := range map[string]string{
		"+1":   "-1",
		"1.0":  "0.0",
		"01":   "02",
		"1e0":  "2",
		"TRUE": "FALSE",
	} {
		table := read(t, "x,y\n1,"+positive+"\n2,"+negative+"\n")
		d, err := table.Data(datasets.Spec{Target: "y", Positive: positive})
		if err != nil || !slices.Equal(d.Y, vec{1, -1}) {
			t.Errorf("%s: %v, %v", positive, d, err)
		}
	}
}

// columnOf returns a file whose column x has the cells. The first is on line 2.
func columnOf(cells ...string) string {
	return "x;y\n" + strings.Join(cells, ";1\n") + ";1\n"
}

func TestATimeStampWithAZoneIsReadInUTC(t *testing.T) {
	for _, stamp := range []string{
		"2024/03/14 3:30:00 PM GMT+1",
		"2024/03/14 8:00:00 p.m. GMT+5:30",
		"3/14/2024 9:30:00\u202fAM UTC-05:00",
		"2024-03-14 09:30 UTC−5",
		"2024-03-15 00:30:00 GMT+10",
		"2024-03-14T14:30:00.000Z",
		"2024-03-14 15:30:00+01",
		"2024-03-14 15:30:00 +0100 CET",
		"2024-03-14 22:30:00 +0800 CST",
		"2024-03-14T15:30:00+01:00[Europe/Paris]",
		"2024-03-14 16:30:00 CEST",
		"2024/03/14 10:30:00 AM EDT",
		"2024/03/14 6:30:00 AM PST",
		"2024-03-15 00:00:00 ACST",
		"Thu, 14 Mar 2024 14:30:00 GMT",
		"Thu Mar 14 2024 15:30:00 GMT+0100 (Central European Standard Time)",
		"Thu Mar 14 15:30:00 CET 2024",
		"Thu Mar 14 14:30:00 +0000 2024",
		"14/Mar/2024:07:30:00 -0700",
		"Thursday, March 14, 2024 at 3:30:00 PM UTC+1",
	} {
		wantWords(t, read(t, columnOf(stamp, stamp)), "x", "2024-03-14 14:30:00", "2024-03-14 14:30:00")
	}
}

func TestAnUnclearZoneIsNamed(t *testing.T) {
	for _, zone := range []string{"CST", "IST", "BST", "AMT", "Europe/Paris", "GMT+25"} {
		table := read(t, columnOf("2024-03-14 09:00 GMT", "2024-03-14 09:00 "+zone))
		_, err := table.Floats("x")
		wantError(t, err, "line 3", "time zone "+zone, `AsText("x")`)
	}
}

func TestYearsOfTwoDigits(t *testing.T) {
	wantWords(t, read(t, columnOf("25/03/98", "01/04/24")), "x", "1998-03-25", "2024-04-01")
	wantWords(t, read(t, columnOf("25/03/24", "01/04/24")), "x", "2024-03-25", "2024-04-01")
	wantWords(t, read(t, columnOf("1-Mar-24", "1-Mar-45")), "x", "2024-03-01", "2045-03-01")
	for cause, cells := range map[string][]string{
		"in 1955 or in 2055":      {"25/03/55", "26/03/51"},
		"in 1945 or in 2045":      {"1-Mar-72", "1-Mar-45"},
		"may begin with its year": {"24-03-01", "24-03-02", "24-04-05"},
	} {
		_, err := read(t, columnOf(cells...)).Floats("x")
		wantError(t, err, cause, "four digits")
	}
	yearEnds := read(t, columnOf("31/12/19", "31/12/20"), datasets.DayFirst("x"))
	wantWords(t, yearEnds, "x", "2019-12-31", "2020-12-31")
}

func TestARunOfNinesFarFromTheOtherValuesIsInDoubt(t *testing.T) {
	depths := slices.Repeat([]string{"0", "5200"}, 10)
	for code, others := range map[string][]string{
		"-999":    {"1", "2", "3"},
		"-999,00": {"1,5", "-2", "3"},
		"-9999":   depths,
		"-99.9":   {"1.5", "12", "NA"},
		"999":     {"18", "90", "45"},
		"9999":    {"1990", "2020"},
		"-999.0":  {"1010", "1030"},
	} {
		file := columnOf(append(others, code)...)
		_, err := read(t, file).Floats("x")
		wantError(t, err, `MissingAs("`+code+`")`, `AsNumbers("x")`)

		missing := must(read(t, file, datasets.MissingAs(code)).Floats("x"))
		kept := must(read(t, file, datasets.AsNumbers("x")).Floats("x"))
		if !math.IsNaN(missing[len(others)]) || math.Abs(kept[len(others)]) < 99 {
			t.Errorf("%s is %v as missing, and %v as a number", code, missing, kept)
		}
	}
}

func TestALargeValueIsNoCode(t *testing.T) {
	for _, values := range []vec{
		{1, 2, 3, 100_000},
		{1, 2, 3, -998},
		{1, 2, 3, 99},
		{4.99, 9.99, 99.99},
		{120, 450, 999},
		{1010, 1012, 999},
		{0, 41310, 99999},
		{-999, -400, 700},
		{999, 999, 999},
	} {
		cells := strings.Fields(strings.Trim(fmt.Sprint(values), "[]"))
		wantColumn(t, read(t, columnOf(cells...)), "x", values...)
	}
}

func TestAMissingNumberMatchesHoweverItIsWritten(t *testing.T) {
	code := datasets.MissingAs("-999")
	wantColumn(t, read(t, columnOf("1.5", "-999.0", "-999.000", "-9.99e+02", "-999.5"), code), "x",
		1.5, nan, nan, nan, -999.5)
	wantColumn(t, read(t, columnOf("1,5", "-999,00", "-999,000", "-999.0", "−999"), code), "x",
		1.5, nan, nan, nan, nan)
	wantColumn(t, read(t, columnOf("1.5", "-999,000", "-999"), code), "x", 1.5, -999_000, nan)
	wantColumn(t, read(t, columnOf("1970-01-02", "-999.0"), code), "x", 1, nan)
	wantColumn(t, read(t, "x,y\n50%,2\n100%,3\n", datasets.MissingAs("1")), "x", 0.5, 1)
}

func TestADateThatHasLostItsFormatIsInDoubt(t *testing.T) {
	for file, cause := range map[string]string{
		"Date,y\n45352,1\n45353.5,2\n":                   "lost its format",
		"order_date,y\n45352,1\n45353,2\n":               "lost its format",
		"Date,y\n20240301,1\n":                           "without separators",
		"when,y\n20240229,1\n20240301,2\n,3\n20240302,4": "without separators",
	} {
		name, _, _ := strings.Cut(file, ",")
		_, err := read(t, file).Floats(name)
		wantError(t, err, "line 2", cause, `AsNumbers("`+name+`")`)
		if _, err := read(t, file, datasets.AsNumbers(name)).Floats(name); err != nil {
			t.Error(err)
		}
	}
	table := read(t, "updates,day,people\n45352,1,20240301\n45353,2,20240302\n45354,3,20240332\n")
	wantColumn(t, table, "updates", 45352, 45353, 45354)
	wantColumn(t, table, "day", 1, 2, 3)
	wantColumn(t, table, "people", 20240301, 20240302, 20240332)
}

func TestAPredictorReadsACodeAsItsTrainingFileDid(t *testing.T) {
	predict := func(newData string, options ...datasets.Option) ([]float64, error) {
		table := read(t, "x,y\n1,2\n2,4\n3,6\n", options...)
		d := must(table.Data(datasets.Spec{Target: "y", Missing: datasets.FillMedian}))
		return must(d.Predictor(objective.LeastSquares(d.X, d.Y), vec{2})).Predict(read(t, newData))
	}
	const newData = "x,id\n1,a\n-999.0,b\n3,c\n"
	got, err := predict(newData, datasets.MissingAs("-999"))
	if err != nil || !slices.Equal(got, vec{2, 4, 6}) {
		t.Errorf("with MissingAs: %v, %v", got, err)
	}
	got, err = predict(newData, datasets.AsNumbers("x"))
	if err != nil || !slices.Equal(got, vec{2, -1998, 6}) {
		t.Errorf("with AsNumbers: %v, %v", got, err)
	}
	_, err = predict(newData)
	wantError(t, err, `MissingAs("-999.0")`)
}

func TestAPredictorRefusesCellsThatNoFormatCanRead(t *testing.T) {
	d := must(read(t, "x,y\n1970-01-02,2\n1970-01-03,4\n").Data(datasets.Spec{Target: "y"}))
	predictor := must(d.Predictor(objective.LeastSquares(d.X, d.Y), vec{2}))
	for file, cause := range map[string]string{
		columnOf("2024-03-14 09:00 IST"):        "time zone IST",
		columnOf("25/03/55"):                    "1955",
		arffOf("date dd/MM/yyyy", "2024-03-01"): "dd/MM/yyyy",
	} {
		_, err := predictor.Predict(read(t, file))
		wantError(t, err, cause)
	}
}
