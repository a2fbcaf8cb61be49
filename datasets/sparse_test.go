package datasets_test

import (
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/datasets"
)

func entry(i, j int, value float64) datasets.Entry {
	return datasets.Entry{Row: i, Column: j, Value: value}
}

func TestSparseEntriesComeInAnyOrder(t *testing.T) {
	x := must(datasets.NewSparse(3, 2, []datasets.Entry{
		entry(2, 1, 4), entry(0, 1, 1), entry(1, 0, 5), entry(2, 1, 3), entry(1, 0, -5),
	}))
	transpose := mat.NewDense(2, 3, vec{0, 0, 0, 1, 0, 7})
	if !mat.Equal(x.T(), transpose) || !strings.Contains(x.String(), "2 values") {
		t.Error(x, mat.Formatted(x))
	}
	outside := []datasets.Entry{entry(0, 2, 1)}
	wantError(t, errorOf(datasets.NewSparse(3, 2, outside)), "column 2", "3 × 2")
	wantError(t, errorOf(datasets.NewSparse(-1, 2, nil)), "-1 × 2")
}

func TestLIBSVMAsItIsWritten(t *testing.T) {
	const plain = "+1 1:0.5 3:-2\n-1\n2.5 2:1e3\n"
	packed := gzipped(t, plain)
	wantX := mat.NewDense(3, 3, vec{0.5, 0, -2, 0, 0, 0, 0, 1000, 0})
	wantY := vec{1, -1, 2.5}
	for name, file := range map[string]string{
		"plain":     plain,
		"gzip":      packed,
		"Windows":   "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"old Mac":   strings.ReplaceAll(plain, "\n", "\r"),
		"untidy":    "# a title\n\n1\tqid:7  3:-2 1:.5 # note 4:1\n-1 2:0\n  2.5 2:1000",
		"from zero": "1 0:0.5 2:-2\n-1\n2.5 1:1e3\n",
	} {
		d, err := datasets.ReadLIBSVM(iotest.OneByteReader(strings.NewReader(file)))
		fromZero := name == "from zero"
		if err != nil || !mat.Equal(d.X, wantX) || !slices.Equal(d.Y, wantY) || d.FromZero != fromZero {
			t.Errorf("%s: %v, %v", name, d, err)
		}
	}
	for file, cause := range map[string]string{
		"":                     "no row",
		"1 1:1\r\n1,2 1:1\r\n": `line 2: it begins with "1,2"`,
		"1:1 2:1":              "its target",
		"1 2 3":                `"2" is not feature:value`,
		"1 -1:1":               "not feature:value",
		"1 1:nan":              "not a finite number",
		"1 1:0,5":              `"0,5"`,
		"1 2:1 1:1 2:3":        "feature 2 is given twice",
		"1 9999999999:1":       "limit",
		packed[:len(packed)-6]: "unexpected EOF",
	} {
		wantError(t, errorOf(datasets.ReadLIBSVM(strings.NewReader(file))), cause)
	}
	_, err := datasets.LoadLIBSVM("testdata/predictor-v1.json")
	wantError(t, err, "predictor-v1.json: line 1")
	d := must(datasets.ReadLIBSVM(strings.NewReader(plain)))
	wantError(t, errorOf(d.WithPositive(25)), `no value "25"`)
}
