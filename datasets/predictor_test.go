package datasets_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit/objective"
)

// The price is 100 + 2·area + 30 in Ulm − 10 in Linz + 5 with a lift.
// The median area is 40, and Ulm is the commonest town.
const flats = "area,town,lift,floors,price\n" +
	"10,Graz,no,3,120\n" +
	"20,Ulm,no,3,170\n" +
	"30,Linz,yes,3,155\n" +
	"40,Ulm,yes,3,215\n" +
	"55,Graz,yes,3,215\n" +
	"60,Linz,no,3,210\n" +
	"90,Ulm,no,3,310\n"

func flatsPredictor(t *testing.T, missing datasets.Missing) *datasets.Predictor {
	d := must(read(t, flats).Data(datasets.Spec{Target: "price", Missing: missing})).Standardize()
	f := objective.LeastSquares(d.X, d.Y)
	return must(d.Predictor(f, f.Minimizer()))
}

func errorOf[T any](_ T, err error) error { return err }

// wantPredictions checks p, and p once it has been saved and loaded.
func wantPredictions(t *testing.T, p *datasets.Predictor, rows datasets.Rows, want ...float64) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.json")
	if err := p.Save(path); err != nil {
		t.Fatal(err)
	}
	got := must(p.Predict(rows))
	loaded := must(must(datasets.LoadPredictor(path)).Predict(rows))
	if fmt.Sprintf("%.7f", got) != fmt.Sprintf("%.7f", want) || !floats.Same(got, loaded) {
		t.Errorf("got %v, and %v once saved; want %v", got, loaded, want)
	}
}

func TestAPredictorReadsANewTableAsTheOldWasRead(t *testing.T) {
	p := flatsPredictor(t, datasets.FillMedian)
	reordered := read(t, "Lift;note;TOWN;floors;area\nyes;a;Linz;9;1,5\nno;b;;3;10\nno;c;Linz;3;\n")
	wantPredictions(t, p, reordered, 98, 150, 170)
	wantPredictions(t, p, read(t, "area,town,lift,floors\n1,Ulm,Y,3\n"), 137)
	wantPredictions(t, p, read(t, "area,town,lift,floors\nNA,NA,1,3\n"), 215)

	spec := datasets.Spec{Target: "price", Features: []string{"floors", "lift", "town", "area"}}
	all := must(read(t, flats).Data(spec))
	wantPredictions(t, p, all, all.Y...)
	wantPredictions(t, p, all.Standardize(), all.Y...)
	intercept, names, w := p.Coefficients()
	want := vec{2, -10, 30, 5, 0, 100}
	if !floats.EqualApprox(append(w, intercept), want, 1e-9) || names[2] != "town = Ulm" {
		t.Error(p)
	}

	incomplete := read(t,
		"area,town,lift,floors,price\n1,Graz,no,3,105\n1,,no,3,7\n2,Graz,no,3,100\n")
	dropping := flatsPredictor(t, datasets.Drop)
	wantPredictions(t, dropping, incomplete, 102, math.NaN(), 104)
	s := must(dropping.Score(incomplete))
	if !floats.EqualApprox(vec{s.RMSE, s.MAE, s.R2}, vec{math.Sqrt(12.5), 3.5, -1}, 1e-9) ||
		s.Rows != 2 || s.Skipped != 1 || !math.IsNaN(s.Accuracy) {
		t.Errorf("%#v", s)
	}
	refusing := flatsPredictor(t, datasets.Refuse)
	wantError(t, errorOf(refusing.Predict(incomplete)), `row 2 has no value for "town"`)

	predict := func(csv string) error { return errorOf(p.Predict(read(t, csv))) }
	wantError(t, predict("area,lift,floors\n1,no,3\n"), `no column "town"`)
	wantError(t, predict("area,town,lift,floors\n1,Ulm,no,3\n1,Wien,no,3\n"),
		`row 2 has "Wien"`, `"Graz", "Linz", "Ulm"`)
	wantError(t, predict("area,town,lift,floors\nbig,Ulm,no,3\n"), `"area" is of the kind text`)
	noTarget := read(t, "area,town,lift,floors\n1,Ulm,no,3\n")
	wantError(t, errorOf(p.Score(noTarget)), "needs the target")
	wantError(t, errorOf(p.Labels(incomplete)), "not labels")
	wantError(t, errorOf(p.Predict(nil)), "nil")
}

func TestCategoriesThatLookLikeNumbersOrAnswers(t *testing.T) {
	table := read(t, "zone,sex,y\n01,F,0\n02,M,11\nnone,F,2\n02,F,1\n", datasets.AsText("zone"))
	d := must(table.Data(datasets.Spec{Target: "y", Missing: datasets.FillMean}))
	p := must(d.Predictor(objective.LeastSquares(d.X, d.Y), vec{1, 2, 10}))
	wantPredictions(t, p, read(t, "zone,sex\n02,F\n01,F\n"), 1, 0)

	predict := func(csv string) error { return errorOf(p.Predict(read(t, csv))) }
	wantError(t, predict("zone,sex\n02,N\n01,M\n"), `"N" in the column "sex"`)
	wantError(t, predict("zone,sex\n02,0\n01,0\n"), `"0" in the column "sex"`)
	wantPredictions(t, p, read(t, "zone,sex\n02,F\nnone,M\n01,F\n"), 1, 12, 0)
}

func TestAPredictorRefusesAModelOfOtherData(t *testing.T) {
	raw := datasets.BreastCancer()
	f := objective.LogisticLoss(raw.Standardize().X, raw.Y).WithRidge(1)
	wantError(t, errorOf(raw.Predictor(f, f.Minimizer())), "other data")
	wantError(t, errorOf(raw.Predictor(f, nil)), "nil")
	wantError(t, errorOf(raw.Predictor(f, vec{1})), "length 1")
}

func TestAClassifiersLabelsAndScores(t *testing.T) {
	d := must(read(t, "x,ill\n1,0\n2,1\n").Data(datasets.Spec{Target: "ill", Positive: "1"}))
	p := must(d.Predictor(objective.LogisticLoss(d.X, d.Y), vec{math.Log(3)}))

	// Of the 6 pairs of a positive row and a negative one, 4 are in order and one is tied.
	rows := read(t, "x,ill\n2,1\n1,1\n-1,1\n1,0\n-2,0\n")
	s := must(p.Score(rows))
	got := vec{s.Accuracy, s.Precision, s.Recall, s.F1, s.AUC, s.LogLoss}
	want := vec{0.6, 2.0 / 3, 2.0 / 3, 2.0 / 3, 4.5 / 6, -math.Log(0.9*0.75*0.25*0.25*0.9) / 5}
	if !floats.EqualApprox(got, want, 1e-12) || !math.IsNaN(s.RMSE) {
		t.Errorf("%#v, want %v", s, want)
	}
	if labels := must(p.Labels(rows)); strings.Join(labels, "") != "11010" {
		t.Error(labels)
	}
	probabilities := must(p.Probabilities(rows))
	if !floats.EqualApprox(probabilities, vec{0.9, 0.75, 0.25, 0.75, 0.1}, 1e-12) {
		t.Error(probabilities)
	}
	if plain := must(p.Score(must(rows.Data(datasets.Spec{Target: "ill"})))); plain.AUC != s.AUC {
		t.Errorf("labels that are still 0 and 1 give\n%v", plain)
	}

	flipped := must(rows.Data(datasets.Spec{Target: "ill", Positive: "0"}))
	wantError(t, errorOf(p.Score(flipped)), `+1 is "0" here`)
	wantError(t, errorOf(p.Score(read(t, "x,ill\n1,2\n"))), `the label "2"`)
	hinge := must(d.Predictor(objective.HingeLoss(d.X, d.Y), vec{1}))
	wantError(t, errorOf(hinge.Probabilities(rows)), "no probabilities")
}

// These files were saved by the release that brought version 1. They must never be changed.
func TestPredictorsOfVersion1StillLoad(t *testing.T) {
	dense := must(datasets.LoadPredictor("testdata/predictor-v1.json"))
	wantPredictions(t, dense, read(t, "area,town,lift,floors\n1,Linz,yes,3\n,,no,3\n"), 97, 210)

	sparse := must(datasets.LoadPredictor("testdata/sparse-predictor-v1.json"))
	rows := must(datasets.ReadLIBSVM(strings.NewReader("0 0:7 2:1\n0 1:1 9:7\n")))
	wantPredictions(t, sparse, rows, -2.5, 2.5)
	if labels := must(sparse.Labels(rows)); !slices.Equal(labels, []string{"2", "4"}) {
		t.Error(labels)
	}

	saved := string(must(os.ReadFile("testdata/predictor-v1.json")))
	replaced := func(from, to string) string { return strings.Replace(saved, from, to, 1) }
	for cause, damaged := range map[string]string{
		"version 3":             replaced(`"version": 1`, `"version": 3, "intercept": "new"`),
		"not a saved predictor": saved[:len(saved)/2],
		"has the format":        "{}",
		"for 4 columns":         replaced(`"Linz",`, ""),
		"no loss":               replaced("squared", "cubed"),
		"its fill":              replaced(`"fill": 2`, `"fill": 3`),
	} {
		wantError(t, dense.UnmarshalJSON([]byte(damaged)), cause)
	}

	encoded := must(json.Marshal(struct{ Model *datasets.Predictor }{dense}))
	var again struct{ Model datasets.Predictor }
	err := json.Unmarshal(encoded, &again)
	if err != nil || again.Model.String() != dense.String() {
		t.Error(err, again.Model.String())
	}
}

func TestStandardizeLikeGoesByName(t *testing.T) {
	data := func(csv string) *datasets.Data {
		return must(read(t, csv).Data(datasets.Spec{Target: "y"}))
	}
	train := data("a,b,town,y\n1,10,Graz,1\n3,30,Ulm,3\n").Standardize()
	like := must(data("town,b,a,y\nUlm,40,2,5\nGraz,20,0,5\n").StandardizeLike(train))
	want := mat.NewDense(2, 3, vec{0, 2, 1, -2, 0, -1})
	if !mat.EqualApprox(like.X, want, 1e-14) ||
		!slices.Equal(like.Names, train.Names) || like.Y[0] != 3 {
		t.Error(like)
	}

	standardize := func(csv string) error { return errorOf(data(csv).StandardizeLike(train)) }
	wantError(t, standardize("a,c,town,y\n1,1,Graz,1\n2,2,Ulm,2\n"), `no column "b"`)
	wantError(t, standardize("a,b,c,town,y\n1,1,1,Graz,1\n2,2,2,Ulm,2\n"), `"c"`, "have only")
	wantError(t, standardize("a,b,town,y\n1,1,Linz,1\n2,2,Ulm,2\n"),
		`"Linz", "Ulm" here`, "Predictor")
}

func TestPartOfStandardisedDataCanBeStandardised(t *testing.T) {
	train, test, _ := datasets.Diabetes().Standardize().Split(0.5, 1)
	rawTrain, rawTest, _ := datasets.Diabetes().Split(0.5, 1)
	twice, once := train.Standardize(), rawTrain.Standardize()
	if math.Abs(stat.Mean(twice.Y, nil)) > 1e-12 || !mat.EqualApprox(twice.X, once.X, 1e-12) {
		t.Error(twice, once)
	}

	w := floats.Span(make(vec, 10), 1, 2)
	got, want := inOriginalUnits(twice, w), inOriginalUnits(once, w)
	if !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}

	likeTwice, likeOnce := must(test.StandardizeLike(twice)), must(rawTest.StandardizeLike(once))
	if !mat.EqualApprox(likeTwice.X, likeOnce.X, 1e-12) {
		t.Error(likeTwice, likeOnce)
	}
}
