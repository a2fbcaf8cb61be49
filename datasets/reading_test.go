package datasets_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// withCoefficients returns a predictor of y whose coefficients are 1, 2, 3, …
func withCoefficients(table *datasets.Table, without ...string) *datasets.Predictor {
	d := must(table.Data(datasets.Spec{Target: "y", Without: without, Missing: datasets.FillMedian}))
	w := make(vec, len(d.Names))
	for j := range w {
		w[j] = float64(j + 1)
	}
	return must(d.Predictor(objective.LeastSquares(d.X, d.Y), w))
}

// ofColumn returns a table with these cells in its column x, and a target.
func ofColumn(t *testing.T, cells string, opts ...datasets.Option) *datasets.Table {
	words := strings.Fields(cells)
	file := csvOf("x|y", len(words), func(i int) string { return fmt.Sprint(words[i], "|", 7*i%5) })
	return read(t, file, append(opts, datasets.Header(true), datasets.Separator('|'))...)
}

func TestANewColumnIsReadAsTheTrainingOneWas(t *testing.T) {
	type options = []datasets.Option
	asText, comma := options{datasets.AsText("x")}, options{datasets.DecimalComma("x")}
	monthFirst := options{datasets.MonthFirst("x")}
	for _, c := range []struct {
		training string
		options  options
		later    string
		want     vec
	}{
		{"AS EU NA EU", asText, "NA EU AS", vec{2, 1, 0}},
		{"AS EU NA EU", asText, "NA", vec{2}},
		{"2021-01 2021-02 2021-03", asText, "2021-03 2021-02", vec{2, 1}},
		{"1.1 1.10 1.2", asText, "1.10 1.1", vec{1, 0}},
		{"01 02 03", asText, "3 1", vec{2, 0}},
		{"N S Y", nil, "Y N", vec{2, 0}},
		{"a none b", nil, "none", vec{2}},
		{"a b b X", options{datasets.MissingAs("X")}, "X a", vec{1, 0}},
		{"1 2 -999 6", options{datasets.MissingAs("-999")}, "-999 5", vec{2, 5}},
		{"1 2 lost 6", options{datasets.MissingAs("lost")}, "lost 5", vec{2, 5}},
		{"1 2 lost 6", options{datasets.MissingAs("lost")}, "lost", vec{2}},
		{"1.234 2.500", comma, "3.125", vec{3125}},
		{"1,5 2,25", nil, "3,125", vec{3.125}},
		{"1,234.5 2.25", nil, "3,125", vec{3125}},
		{"1,5 2,25", nil, "3.5 3.125", vec{3.5, 3.125}},
		{"5% 7%", nil, "50%", vec{0.5}},
		{"$5 $7", nil, "6", vec{6}},
		{"01.05.1970 01.06.1970", monthFirst, "02.01.1970", vec{31}},
		{"01/13/1970 01/14/1970", nil, "02/01/1970", vec{31}},
		{"13/01/1970 14/01/1970", nil, "02/01/1970", vec{1}},
		{"01/13/1970 01/14/1970", nil, "02/01/1970 14/01/1970", vec{1, 13}},
		{"01/13/1970 01/14/1970", nil, "02.01.1970", vec{1}},
		{"01/13/1970 01/14/1970", nil, "1970-02-01", vec{31}},
	} {
		t.Run(c.training+" then "+c.later, func(t *testing.T) {
			model := withCoefficients(ofColumn(t, c.training, c.options...))
			wantPredictions(t, model, ofColumn(t, c.later), c.want...)
			if words := strings.Fields(c.later); len(words) == 1 {
				wantPredictions(t, model, datasets.Row{"x": words[0]}, c.want...)
			}
		})
	}

	model := withCoefficients(ofColumn(t, "01/13/1970 01/14/1970"))
	wantPredictions(t, model, ofColumn(t, "02/01/1970", datasets.DayFirst()), 1)
}

func TestANewColumnThatCannotBeReadAlikeIsRefused(t *testing.T) {
	for _, c := range []struct{ training, later, cause string }{
		{"5% 7%", "x,id\n6,a\n", `"6" is not in %`},
		{"5 7", "x,id\n6%,a\n", `"6%" is a percentage`},
		{"$5 $7", "x,id\n€6,a\n", `"€6" is not in $`},
		{"5 7", "x,id\n\"1,234\",a\n", "DecimalComma"},
		{"1,5 2,5", "x,other\n1.234,0.5\n", `DecimalComma("x") to read it as in training`},
		{"1,5 2,5", "id,x\n1,1.234\n", `DecimalComma("x") to read it as in training`},
		{"13.01.1970 14.01.1970", "x,id\n02/01/1970,a\n", "MonthFirst"},
		{"1.5 2.5", "x;id\n1,234;a\n", `DecimalPoint("x") to read it as in training`},
		{"01/13/1970 01/14/1970", "x,other\n02/01/1970,30/01/1970\n", `MonthFirst("x") to read it as`},
		{"1970-01-13 1970-01-14", "x,id\n02/01/1970,a\n", "DayFirst"},
		{"1970-01-13 1970-01-14", "x,id\n45000,a\n", "of the kind number here"},
		{"yes no", "x,id\n2,a\n", `"2" is not a yes/no`},
		{"1 2", "x,id\n1,a\n2,b\nlost,c\n", `"lost" is not a number`},
	} {
		model := withCoefficients(ofColumn(t, c.training))
		wantError(t, errorOf(model.Predict(read(t, c.later))), c.cause)
	}
}

func TestAWorkbooksPercentagesAreNotPlainNumbers(t *testing.T) {
	sheet := func(style excelize.Style) *datasets.Table {
		book := newBook(t, []any{"x", "y"}, []any{0.25, 1}, []any{0.5, 2})
		book.check(book.SetCellStyle("Sheet1", "A2", "A3", must(book.NewStyle(&style))))
		return read(t, book.saved())
	}
	percentages := []*datasets.Table{
		ofColumn(t, "25% 50%"), sheet(excelize.Style{NumFmt: 9}), sheet(excelize.Style{CustomNumFmt: new("0.0%")}),
	}
	plain := []*datasets.Table{
		ofColumn(t, "0.25 0.5"), sheet(excelize.Style{}), sheet(excelize.Style{CustomNumFmt: new(`0.00"%"`)}),
	}
	for i := range 3 {
		for j := range 3 {
			wantPredictions(t, withCoefficients(percentages[i]), percentages[j], 0.25, 0.5)
			wantPredictions(t, withCoefficients(plain[i]), plain[j], 0.25, 0.5)
			wantError(t, errorOf(withCoefficients(percentages[i]).Predict(plain[j])), "is not in %")
			wantError(t, errorOf(withCoefficients(plain[i]).Predict(percentages[j])), "is a percentage")
		}
		wantError(t, errorOf(withCoefficients(percentages[i]).PredictRow(datasets.Row{"x": 7})), "is not in %")
	}
}

func TestATargetIsReadAsInTraining(t *testing.T) {
	model := withCoefficients(read(t, "x,y\n1,1\n2,-1\n4,4\n", datasets.MissingAs("-1")))
	later := read(t, "x,y\n1,3\n2,-1\n")
	if s := must(model.Score(later)); s.Rows != 1 || s.Skipped != 1 || s.MAE != 2 {
		t.Error(s)
	}
	wantError(t, errorOf(model.Score(must(later.Data(targetY)))), `"y" was read as "-1"`, "missing")

	otherTarget := must(read(t, "x,z\n1,3\n").Data(datasets.Spec{Target: "z"}))
	wantError(t, errorOf(model.Score(otherTarget)), `target is "z"`)

	regions := read(t, "x,y\n1,NA\n-1,EU\n", datasets.AsText("y"))
	classifier := must(regions.Fit(targetY, datasets.Estimator{Lambda: 1}))
	if s := must(classifier.Score(read(t, "x,y\n3,NA\n-3,NA\n-3,EU\n-3,EU\n"))); s.Accuracy != 0.75 {
		t.Error(s)
	}
}

func TestDataThatWereReadInAnotherWayAreRefused(t *testing.T) {
	spec := datasets.Spec{Target: "y", Missing: datasets.FillMedian}
	training := ofColumn(t, "1 2 -1 6", datasets.MissingAs("-1"))
	later := must(ofColumn(t, "5 -1").Data(spec))
	const cause = `row 2 of the column "x" was read as "-1"`
	wantError(t, errorOf(withCoefficients(training).Predict(later)), cause)
	wantError(t, errorOf(later.StandardizeLike(must(training.Data(spec)).Standardize())), cause)
	wantPredictions(t, withCoefficients(training), must(ofColumn(t, "5 NA 9").Data(spec)), 5, 2, 9)
}

func TestOneColumnNeverStandsInForTwo(t *testing.T) {
	both := read(t, "T,t,y\n1,2,1\n2,1,2\n5,3,4\n")
	onlyTime := read(t, "t,y\n7,1\n9,2\n")
	const otherColumn = `there is no column "T"; "t" is the training data's other column`
	for _, model := range []*datasets.Predictor{withCoefficients(both), withCoefficients(both, "t")} {
		for _, rows := range []datasets.Rows{onlyTime, must(onlyTime.Data(targetY)), datasets.Row{"t": 7}} {
			wantError(t, errorOf(model.Predict(rows)), otherColumn)
		}
	}
	wantPredictions(t, withCoefficients(both), read(t, "t,T\n10,1\n"), 21)
	wantError(t, errorOf(onlyTime.Data(datasets.Spec{Target: "y", Features: []string{"T", "t"}})), "twice")

	likeTheTarget := withCoefficients(read(t, "Y,y\n1,2\n2,5\n"))
	wantError(t, errorOf(likeTheTarget.Predict(read(t, "y,id\n1,a\n"))), `no column "Y"`)
	wantError(t, errorOf(likeTheTarget.Score(read(t, "Y,id\n1,a\n"))), `no column "y"`)

	dose := withCoefficients(read(t, "dose 1.5,y\n1,2\n2,5\n"))
	wantError(t, errorOf(dose.PredictRow(datasets.Row{"dose 15": 1})), "no column")
	wantPredictions(t, dose, datasets.Row{"DOSE_1_5": 3}, 3)

	spaced := withCoefficients(read(t, "a.b,a-b,y\n1,2,1\n2,1,2\n"))
	wantError(t, errorOf(spaced.Predict(read(t, "ab,id\n1,a\n"))), "could be any of")
	wantPredictions(t, spaced, read(t, "A-B,A.B\n10,1\n"), 21)
}

func TestPredictTakesLinearWorkWhenNamesDifferInCase(t *testing.T) {
	wide := func(prefix string, columns int) *datasets.Table {
		var header strings.Builder
		for j := range columns {
			fmt.Fprint(&header, prefix, j, ",")
		}
		return read(t, csvOf(header.String()+"y", 3, func(i int) string {
			return strings.Repeat(fmt.Sprint(i*i, ".5,"), columns) + "3"
		}))
	}
	allocations := func(columns int) float64 {
		model := withCoefficients(wide("gene", columns))
		table := wide("GENE", columns)
		d := must(table.Data(targetY))
		return testing.AllocsPerRun(1, func() { must(model.Predict(table)); must(model.Predict(d)) })
	}
	if few, many := allocations(100), allocations(1000); many > 12*few {
		t.Errorf("100 columns take %v allocations, and 1,000 take %v", few, many)
	}
}

func TestARowTakesTheValuesOfAProgram(t *testing.T) {
	model := flatsPredictor(t, datasets.FillMedian)
	type town string
	var fromJSON map[string]any
	request := `{"area": 1.5, "town": "Linz", "lift": true, "floors": null, "tags": [1]}`
	if err := json.Unmarshal([]byte(request), &fromJSON); err != nil {
		t.Fatal(err)
	}
	var predicting sync.WaitGroup
	for want, row := range map[float64]datasets.Row{
		98:  fromJSON,
		150: {"Area": uint8(10), "TOWN": town("Ulm"), "lift": 0, "floors": 3},
		155: {"area": json.Number("10"), "town": (*string)(nil), "lift": "yes", "floors": "3"},
		180: {"area": math.NaN(), "town": new(" Graz "), "lift": false, "floors": float32(3)},
	} {
		predicting.Go(func() {
			if got, err := model.PredictRow(row); err != nil || math.Abs(got-want) > 1e-9 {
				t.Errorf("%v gives %v, %v; want %v", row, got, err, want)
			}
		})
	}
	predicting.Wait()

	for cause, area := range map[string]any{
		`"big" is not a number`: "big", "the type []int": []int{1}, "infinite": math.Inf(1),
	} {
		row := datasets.Row{"area": area, "town": "Ulm", "lift": true, "floors": 3}
		wantError(t, errorOf(model.PredictRow(row)), cause, `"area"`)
	}
	wantError(t, errorOf(model.PredictRow(datasets.Row{"areas": 1})), `no column "area"`)
	wantError(t, errorOf(model.PredictRow(datasets.Row{})), `no column "area"`)
	gap := datasets.Row{"area": nil, "town": "Ulm", "lift": true, "floors": 3}
	wantError(t, errorOf(flatsPredictor(t, datasets.Drop).PredictRow(gap)), `no value for "area"`)

	// A number is never read as text, whatever the training file's decimal mark.
	wantPredictions(t, withCoefficients(ofColumn(t, "1,5 2,5")), datasets.Row{"x": 1.234}, 1.234)
	noon := time.Date(1970, 1, 3, 13, 0, 0, 0, time.FixedZone("", 3600))
	wantPredictions(t, withCoefficients(ofColumn(t, "01/13/1970 01/14/1970")), datasets.Row{"x": noon}, 2.5)
}

func TestARowOfASparseModelNamesFeaturesByNumber(t *testing.T) {
	model := must(datasets.LoadPredictor("testdata/sparse-predictor-v1.json"))
	wantPredictions(t, model, datasets.Row{"0": 7, "2": 1}, -2.5)
	wantPredictions(t, model, datasets.Row{"1": 1, "9": 7}, 2.5)
	wantError(t, errorOf(model.PredictRow(datasets.Row{"area": 1})), "the number of a feature")
	wantError(t, errorOf(model.PredictRow(datasets.Row{"1": nil})), "no value")
}

func TestScoresAreWrittenAsJSON(t *testing.T) {
	scores := must(withCoefficients(ofColumn(t, "1 2")).Score(read(t, "x,y\n1,3\n3,1\n")))
	encoded := must(json.Marshal(scores))
	if want := `{"MAE":2,"R2":-3,"RMSE":2,"Rows":2,"Skipped":0,"Version":1}`; string(encoded) != want {
		t.Errorf("got %s, want %s", encoded, want)
	}
	var again datasets.Scores
	if err := json.Unmarshal(encoded, &again); err != nil || fmt.Sprintf("%#v", again) != fmt.Sprintf("%#v", scores) {
		t.Errorf("%#v: %v", again, err)
	}
	wantError(t, json.Unmarshal([]byte(`{"Version":2}`), &again), "version 2")
}

// This file was saved by the release that brought version 2. It must never be changed.
func TestPredictorsOfVersion2StillLoad(t *testing.T) {
	model := must(datasets.LoadPredictor("testdata/predictor-v2.json"))
	// The coefficients are 1 to 5, the median depth is 2.5, and the day is 1 February.
	later := read(t, "depth|day|share|region|y\n-1|02/01/1970|50%|NA|-1\n1,234|01/02/1970|0%|AS|3\n")
	wantPredictions(t, model, later, 2.5+2*31+3*0.5+5, 1.234+2*1)
	if s := must(model.Score(later)); s.Skipped != 1 {
		t.Error(s)
	}
	wantError(t, errorOf(model.Predict(read(t, "Depth,id\n1,a\n"))), "other column")
}

func TestACategoryOfVersion1ThatLooksMissingIsNoGap(t *testing.T) {
	const saved = `{"format": "gdkit predictor", "version": 1, "loss": "squared", "intercept": 1,
		"features": [{"name": "region", "kind": "text", "categories": ["EU", "NA"], "fill": 0}],
		"coefficients": [10]}`
	var model datasets.Predictor
	if err := json.Unmarshal([]byte(saved), &model); err != nil {
		t.Fatal(err)
	}
	wantPredictions(t, &model, read(t, "region,id\nNA,1\nEU,2\n,3\n"), 11, 1, 1)
}
