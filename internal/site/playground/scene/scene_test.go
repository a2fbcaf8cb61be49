package scene

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

// People have saved links like these, so they must always open as they do now.
func TestLinksOfVersion1(t *testing.T) {
	for link, want := range map[string]State{
		"": {"valley", "", []float64{-4, 1.5}, View{0, 0, 5}, 100, []Entrant{{"descent", []float64{0.1}}, {"heavy-ball", []float64{0.1, 0.5}}}},
		"#v=1&f=plq&start=2.5&view=1,0,4&steps=7&m=heavy-ball,0.25,0.9&m=armijo": {
			"plq", "", []float64{2.5}, View{1, 0, 4}, 7, []Entrant{{"heavy-ball", []float64{0.25, 0.9}}, {"armijo", []float64{}}},
		},
		"#v=1&formula=x%5E2+%2B+max(y,0)&start=1e%2B21,-1&m=decay,2": {
			"", "x^2 + max(y,0)", []float64{1e21, -1}, View{0, 0, 3}, 100, []Entrant{{"decay", []float64{2}}},
		},
	} {
		if got, _, problems := readLink(link); !reflect.DeepEqual(got, want) || problems != nil {
			t.Errorf("%s gives %+v and %v", link, got, problems)
		}
	}
	for f := range strings.FieldsSeq("valley square bowl rosenbrock l1 smooth-norm abs kink plq bell neg-sqrt trap") {
		for m := range strings.FieldsSeq("descent decay armijo exact heavy-ball nesterov conjugate coordinate adam newton pure-newton") {
			var scene Scene
			encoded, err := JSON("v=1&f="+f+"&m="+m, m == "descent")
			if err != nil || json.Unmarshal(encoded, &scene) != nil || scene.Problems != nil || scene.Results[0].Sentence == "" {
				t.Errorf("%s by %s: %v, %v", f, m, err, scene.Problems)
			}
		}
	}
}

func FuzzLink(f *testing.F) {
	f.Add("#v=1&formula=x^2-y&start=1,2&view=0,0,1&steps=3&m=heavy-ball,1,0.5")
	f.Add("f=abs&steps=5&m=descent,0.3&m=newton")
	f.Fuzz(func(t *testing.T, link string) {
		if _, err := JSON(link, false); err != nil {
			t.Fatal(err)
		}
	})
}
