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

// The price is 100 + 2·area + 30 in Ulm − 10 in Linz + 5 with a lift. The median area is 40, and Ulm is the commonest.
const flats = "area,town,lift,floors,price\n10,Graz,no,3,120\n20,Ulm,no,3,170\n30,Linz,yes,3,155\n40,Ulm,yes,3,215\n55,Graz,yes,3,215\n60,Linz,no,3,210\n90,Ulm,no,3,310\n"

func pricer(t *testing.T, missing datasets.Missing) *datasets.Predictor {
	d := must(read(t, flats).Data(datasets.Spec{Target: "price", Missing: missing})).Standardize()
	f := objective.LeastSquares(d.X, d.Y)
	return must(d.Predictor(f, f.Minimizer()))
}

func failure[T any](_ T, err error) error { return err }

func predicts(t *testing.T, p *datasets.Predictor, rows datasets.Rows, want ...float64) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.json")
	if err := p.Save(path); err != nil {
		t.Fatal(err)
	}
	got, loaded := must(p.Predict(rows)), must(must(datasets.LoadPredictor(path)).Predict(rows))
	if fmt.Sprintf("%.7f", got) != fmt.Sprintf("%.7f", want) || !floats.Same(got, loaded) {
		t.Errorf("got %v, and %v once saved; want %v", got, loaded, want)
	}
}

func TestAPredictorReadsANewTableAsTheOldWasRead(t *testing.T) {
	p := pricer(t, datasets.FillMedian)
	predicts(t, p, read(t, "Lift;note;TOWN;floors;area\nyes;a;Linz;9;1,5\nno;b;;3;10\nno;c;Linz;3;\n"), 98, 150, 170)
	predicts(t, p, read(t, "area,town,lift,floors\n1,Ulm,Y,3\n"), 137)
	predicts(t, p, read(t, "area,town,lift,floors\nNA,NA,1,3\n"), 215)
	all := must(read(t, flats).Data(datasets.Spec{Target: "price", Features: []string{"floors", "lift", "town", "area"}}))
	predicts(t, p, all, all.Y...)
	predicts(t, p, all.Standardize(), all.Y...)
	if intercept, names, w := p.Coefficients(); !floats.EqualApprox(append(w, intercept), vec{2, -10, 30, 5, 0, 100}, 1e-9) || names[2] != "town = Ulm" {
		t.Error(p)
	}

	gap := read(t, "area,town,lift,floors,price\n1,Graz,no,3,105\n1,,no,3,7\n2,Graz,no,3,100\n")
	predicts(t, pricer(t, datasets.Drop), gap, 102, math.NaN(), 104)
	s := must(pricer(t, datasets.Drop).Score(gap))
	if !floats.EqualApprox(vec{s.RMSE, s.MAE, s.R2}, vec{math.Sqrt(12.5), 3.5, -1}, 1e-9) || s.Rows != 2 || s.Skipped != 1 || !math.IsNaN(s.Accuracy) {
		t.Errorf("%#v", s)
	}
	wantError(t, failure(pricer(t, datasets.Refuse).Predict(gap)), `row 2 has no value for "town"`)
	wantError(t, failure(p.Predict(read(t, "area,lift,floors\n1,no,3\n"))), `no column "town"`)
	wantError(t, failure(p.Predict(read(t, "area,town,lift,floors\n1,Ulm,no,3\n1,Wien,no,3\n"))), `row 2 has "Wien"`, `"Graz", "Linz", "Ulm"`)
	wantError(t, failure(p.Predict(read(t, "area,town,lift,floors\nbig,Ulm,no,3\n"))), `"area" is of the kind text`)
	wantError(t, failure(p.Score(read(t, "area,town,lift,floors\n1,Ulm,no,3\n"))), "needs the target")
	wantError(t, failure(p.Labels(gap)), "not labels")
	wantError(t, failure(p.Predict(nil)), "nil")
}

func TestCategoriesThatLookLikeNumbersOrAnswers(t *testing.T) {
	table := must(datasets.Read(strings.NewReader("zone,sex,y\n01,F,0\n02,M,11\nnone,F,2\n02,F,1\n"), datasets.AsText("zone")))
	d := must(table.Data(datasets.Spec{Target: "y", Missing: datasets.FillMean}))
	p := must(d.Predictor(objective.LeastSquares(d.X, d.Y), vec{1, 2, 10}))
	predicts(t, p, read(t, "zone,sex\n02,F\n01,F\n"), 1, 0)
	wantError(t, failure(p.Predict(read(t, "zone,sex\n02,N\n01,M\n"))), `"N" in the column "sex"`)
	wantError(t, failure(p.Predict(read(t, "zone,sex\n02,0\n01,0\n"))), `"0" in the column "sex"`)
	wantError(t, failure(p.Predict(read(t, "zone,sex\n02,F\nnone,M\n01,F\n"))), `may be the category "none"`, "AsText")
}

func TestAPredictorRefusesAModelOfOtherData(t *testing.T) {
	raw := datasets.BreastCancer()
	f := objective.LogisticLoss(raw.Standardize().X, raw.Y).WithRidge(1)
	wantError(t, failure(raw.Predictor(f, f.Minimizer())), "other data")
	wantError(t, failure(raw.Predictor(f, nil)), "nil")
	wantError(t, failure(raw.Predictor(f, vec{1})), "length 1")
}

func TestAClassifiersLabelsAndScores(t *testing.T) {
	d := must(read(t, "x,ill\n1,0\n2,1\n").Data(datasets.Spec{Target: "ill", Positive: "1"}))
	p := must(d.Predictor(objective.LogisticLoss(d.X, d.Y), vec{math.Log(3)}))
	// Of the 6 pairs of a positive row and a negative one, 4 are in order and one is tied.
	rows := read(t, "x,ill\n2,1\n1,1\n-1,1\n1,0\n-2,0\n")
	s := must(p.Score(rows))
	want := vec{0.6, 2.0 / 3, 2.0 / 3, 2.0 / 3, 4.5 / 6, -math.Log(0.9*0.75*0.25*0.25*0.9) / 5}
	if !floats.EqualApprox(vec{s.Accuracy, s.Precision, s.Recall, s.F1, s.AUC, s.LogLoss}, want, 1e-12) || !math.IsNaN(s.RMSE) {
		t.Errorf("%#v, want %v", s, want)
	}
	if labels, chances := must(p.Labels(rows)), must(p.Probabilities(rows)); strings.Join(labels, "") != "11010" || !floats.EqualApprox(chances, vec{0.9, 0.75, 0.25, 0.75, 0.1}, 1e-12) {
		t.Error(labels, chances)
	}
	if plain := must(p.Score(must(rows.Data(datasets.Spec{Target: "ill"})))); plain.AUC != s.AUC {
		t.Errorf("labels that are still 0 and 1 give\n%v", plain)
	}
	wantError(t, failure(p.Score(must(rows.Data(datasets.Spec{Target: "ill", Positive: "0"})))), `+1 is "0" here`)
	wantError(t, failure(p.Score(read(t, "x,ill\n1,2\n"))), `the label "2"`)
	wantError(t, failure(must(d.Predictor(objective.HingeLoss(d.X, d.Y), vec{1})).Probabilities(rows)), "no probabilities")
}

// These files were saved by the release that brought version 1. They must never be changed.
func TestPredictorsOfVersion1StillLoad(t *testing.T) {
	dense := must(datasets.LoadPredictor("testdata/predictor-v1.json"))
	predicts(t, dense, read(t, "area,town,lift,floors\n1,Linz,yes,3\n,,no,3\n"), 97, 210)
	sparse, rows := must(datasets.LoadPredictor("testdata/sparse-predictor-v1.json")), must(datasets.ReadLIBSVM(strings.NewReader("0 0:7 2:1\n0 1:1 9:7\n")))
	if predicts(t, sparse, rows, -2.5, 2.5); !slices.Equal(must(sparse.Labels(rows)), []string{"2", "4"}) {
		t.Error(sparse.Labels(rows))
	}

	saved := string(must(os.ReadFile("testdata/predictor-v1.json")))
	for cause, damaged := range map[string]string{
		"version 2":             strings.Replace(saved, `"version": 1`, `"version": 2, "intercept": "new"`, 1),
		"not a saved predictor": saved[:len(saved)/2],
		"has the format":        "{}",
		"for 4 columns":         strings.Replace(saved, `"Linz",`, "", 1),
		"no loss":               strings.Replace(saved, "squared", "cubed", 1),
		"its fill":              strings.Replace(saved, `"fill": 2`, `"fill": 3`, 1),
	} {
		wantError(t, dense.UnmarshalJSON([]byte(damaged)), cause)
	}
	var again struct{ Model datasets.Predictor }
	if err := json.Unmarshal(must(json.Marshal(struct{ Model *datasets.Predictor }{dense})), &again); err != nil || again.Model.String() != dense.String() {
		t.Error(err, again.Model.String())
	}
}

func TestStandardizeLikeGoesByName(t *testing.T) {
	data := func(csv string) *datasets.Data { return must(read(t, csv).Data(datasets.Spec{Target: "y"})) }
	train := data("a,b,town,y\n1,10,Graz,1\n3,30,Ulm,3\n").Standardize()
	like := must(data("town,b,a,y\nUlm,40,2,5\nGraz,20,0,5\n").StandardizeLike(train))
	if !mat.EqualApprox(like.X, mat.NewDense(2, 3, vec{0, 2, 1, -2, 0, -1}), 1e-14) || !slices.Equal(like.Names, train.Names) || like.Y[0] != 3 {
		t.Error(like)
	}
	wantError(t, failure(data("a,c,town,y\n1,1,Graz,1\n2,2,Ulm,2\n").StandardizeLike(train)), `no column "b"`)
	wantError(t, failure(data("a,b,c,town,y\n1,1,1,Graz,1\n2,2,2,Ulm,2\n").StandardizeLike(train)), `"c"`, "have only")
	wantError(t, failure(data("a,b,town,y\n1,1,Linz,1\n2,2,Ulm,2\n").StandardizeLike(train)), `"Linz", "Ulm" here`, "Predictor")
}

func TestPartOfStandardisedDataCanBeStandardised(t *testing.T) {
	train, test, _ := datasets.Diabetes().Standardize().Split(0.5, 1)
	rawTrain, rawTest, _ := datasets.Diabetes().Split(0.5, 1)
	twice, once := train.Standardize(), rawTrain.Standardize()
	w := floats.Span(make(vec, 10), 1, 2)
	b, coefficients, _ := twice.OriginalUnits(w)
	wantB, want, _ := once.OriginalUnits(w)
	if math.Abs(stat.Mean(twice.Y, nil)) > 1e-12 || !mat.EqualApprox(twice.X, once.X, 1e-12) || !floats.EqualApprox(append(coefficients, b), append(want, wantB), 1e-12) ||
		!mat.EqualApprox(must(test.StandardizeLike(twice)).X, must(rawTest.StandardizeLike(once)).X, 1e-12) {
		t.Error(twice, once)
	}
}
