package datasets_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/gdkit-go/gdkit/datasets"
)

func ExampleRead() {
	const file = "A survey\n\nTown;Body mass\nUlm;1.234,5\nGraz;n/a\n"
	table, err := datasets.Read(strings.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Floats("body_mass"))
	// Output: [1234.5 NaN] <nil>
}

func ExampleLoad() {
	table, err := datasets.Load("../notebooks/data/cycle-hire.csv", datasets.DecimalComma())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Len(), table.Names())
	// Output: 122 [Day Temperature (°C) Rain (mm) Weekend Season Hires]
}

func ExampleTable_Data() {
	table, _ := datasets.Read(strings.NewReader("age,town,ill\n30,Ulm,no\n?,Graz,yes\n50,Graz,yes\n"))
	d, err := table.Data(datasets.Spec{Target: "ill", Missing: datasets.FillMean})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q %v %v\n", d.Names, d.X.RawMatrix().Data, d.Y)
	// Output: ["age" "town = Ulm"] [30 1 40 0 50 0] [-1 1 1]
}

func ExampleDiabetes() {
	d := datasets.Diabetes()
	fmt.Println(len(d.Y), d.Names)
	// Output: 442 [age sex bmi bp s1 s2 s3 s4 s5 s6]
}
