package datasets_test

import (
	"encoding/json"
	"fmt"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/gdkit"
)

// The rent is 100 + 10·area, but for one mistake, which the absolute loss ignores.
func ExampleTable_Fit() {
	table := tableOf("area,rent\n20,300\n30,400\n40,5000\n50,600\n60,700\n70,800\n80,900\n")
	model := gdkit.Must(table.Fit(datasets.Spec{Target: "rent"},
		datasets.Estimator{Loss: datasets.Absolute, Penalty: datasets.Lasso}))
	fmt.Printf("%.0f\n", gdkit.Must(model.Predict(tableOf("area\n40\n90\n"))))
	// Output: [500 1000]
}

func ExampleData_Fit() {
	train, test, _ := datasets.BreastCancer().Split(0.25, 1)
	model := gdkit.Must(train.Fit(datasets.Estimator{}))
	fmt.Println(gdkit.Must(model.Score(test)).Accuracy > 0.95)
	// Output: true
}

func ExamplePredictor_PredictRow() {
	fmt.Printf("%.0f\n", gdkit.Must(rents().PredictRow(datasets.Row{"area": 40, "town": "Ulm"})))
	// Output: 550
}

func ExampleRow() {
	var request datasets.Row
	if err := json.Unmarshal([]byte(`{"fever": true}`), &request); err != nil {
		fmt.Println(err)
	}
	labels := gdkit.Must(diagnoses().Labels(request))
	probabilities := gdkit.Must(diagnoses().Probabilities(request))
	fmt.Printf("%s %.3f\n", labels[0], probabilities[0])
	// Output: yes 0.667
}
