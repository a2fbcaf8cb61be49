package scene

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"
)

// People have saved links like these, so they must always open as they do now.
func TestLinksOfVersion1(t *testing.T) {
	none := map[string]float64{}
	defaults := State{
		Function: "valley", Start: []float64{-4, 1.5}, View: View{0, 0, 5}, Steps: 100,
		Choices:   []Choice{{"descent", []float64{0.1}}, {"heavy-ball", []float64{0.1, 0.5}}},
		Constants: none,
	}
	for link, want := range map[string]State{
		"#v=1":                    defaults,
		"#f=valley":               defaults,
		"#steps=100":              defaults,
		"#m=descent&m=heavy-ball": defaults,
		"#formula=x%5E2&L=2&strong=1.5&rho=9&m=armijo": {
			Formula: "x^2", Start: []float64{-2}, View: View{0, 0, 3}, Steps: 100,
			Choices:   []Choice{{"armijo", []float64{}}},
			Constants: map[string]float64{"L": 2, "strong": 1.5, "rho": 9},
		},
		"#v=1&f=plq&start=2.5&view=1,0,4&steps=7&m=heavy-ball,0.25,0.9&m=armijo": {
			Function: "plq", Start: []float64{2.5}, View: View{1, 0, 4}, Steps: 7,
			Choices:   []Choice{{"heavy-ball", []float64{0.25, 0.9}}, {"armijo", []float64{}}},
			Constants: none,
		},
		"#v=1&formula=x%5E2+%2B+max(y,0)&start=1e%2B21,-1&m=decay,2": {
			Formula: "x^2 + max(y,0)", Start: []float64{1e21, -1}, View: View{0, 0, 3}, Steps: 100,
			Choices:   []Choice{{"decay", []float64{2}}},
			Constants: none,
		},
	} {
		if got, _, problems := readLink(link); !reflect.DeepEqual(got, want) || problems != nil {
			t.Errorf("%s gives %+v and %v", link, got, problems)
		}
	}
	const functionKeys = "valley square bowl rosenbrock l1 smooth-norm abs kink plq bell " +
		"neg-sqrt trap"
	const methodKeys = "descent decay armijo exact heavy-ball nesterov conjugate coordinate " +
		"adam newton pure-newton"
	for f := range strings.FieldsSeq(functionKeys) {
		for m := range strings.FieldsSeq(methodKeys) {
			scene, err := decodedScene("v=1&f="+f+"&m="+m, m == "descent")
			if err != nil || scene.Problems != nil || scene.Results[0].Sentence == "" {
				t.Errorf("%s by %s: %v, %v", f, m, err, scene.Problems)
			}
		}
	}
}

// decodedScene returns a scene as the page gets it.
func decodedScene(link string, withBackdrop bool) (scene Scene, err error) {
	encoded, err := JSON(link, withBackdrop)
	if err != nil {
		return Scene{}, err
	}
	err = json.Unmarshal(encoded, &scene)
	return scene, err
}

func sceneOf(t *testing.T, link string) Scene {
	t.Helper()
	scene, err := decodedScene(link, false)
	if err != nil || scene.Mistake != nil {
		t.Fatalf("%s: %v, %v", link, err, scene.Mistake)
	}
	return scene
}

func (s Series) values() (values []float64) {
	for ; len(s) > 0; s = s[8:] {
		values = append(values, math.Float64frombits(binary.LittleEndian.Uint64(s)))
	}
	return values
}

func TestInTheFirstSceneDescentZigzagsAndMomentumCalmsIt(t *testing.T) {
	scene := sceneOf(t, "")
	descent, ball := scene.State.Choices[0], scene.State.Choices[1]
	rightMethods := descent.Method == "descent" && ball.Method == "heavy-ball"
	if scene.Problems != nil || !rightMethods || descent.Settings[0] != ball.Settings[0] {
		t.Fatalf("momentum should be the only difference: %v, %v",
			scene.State.Choices, scene.Problems)
	}
	// A crossing of the valley's floor, y = 0, counts if it lands a twentieth of the plot beyond.
	crossings := func(r Result) (count int) {
		path := r.Path.values()
		for i := 3; i < len(path); i += 2 {
			if path[i]*path[i-2] < 0 && math.Abs(path[i]) > scene.State.View.Radius/10 {
				count++
			}
		}
		return count
	}
	plain := crossings(scene.Results[0])
	calmed := crossings(scene.Results[1])
	if plain < 10 || calmed > 2 {
		t.Errorf("descent crosses the valley %d times, and the heavy ball %d", plain, calmed)
	}
	errors := scene.Results[0].Errors.values()
	bound := scene.Results[0].Bound.values()
	if ratio := bound[len(bound)-1] / errors[len(errors)-1]; ratio < 1 || ratio > 10 {
		t.Errorf("the bound ends at %v times the error", ratio)
	}
}

func FuzzLink(f *testing.F) {
	f.Add("#v=1&formula=x^2-y&start=1,2&view=0,0,1&steps=3&m=heavy-ball,1,0.5")
	f.Add("f=abs&steps=5&m=descent,0.3&m=newton")
	f.Add("formula=x^2%2B|y|&L=2&strong=1e-300&rho=1e100&steps=5&m=descent,0.3")
	f.Fuzz(func(t *testing.T, link string) {
		if _, err := JSON(link, false); err != nil {
			t.Fatal(err)
		}
	})
}
