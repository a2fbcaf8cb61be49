package formula

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestPrefixesAreThoseOfRegularExpressions(t *testing.T) {
	number := regexp.MustCompile(`^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?`)
	variable := regexp.MustCompile(`^[xyzw](_?\d+)?`)
	index := regexp.MustCompile(`^\(\s*\d+\s*\)`)
	head := regexp.MustCompile(`^\s*([a-z])\s*(?:\(([^()=]*)\))?\s*=`)

	pieces := strings.Split("1|20|.|e|e-|+|x|w|f|_| |(|)|(x,y)|=|π", "|")
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		s := ""
		for range rng.IntN(7) {
			s += pieces[rng.IntN(len(pieces))]
		}
		whole, name, list := leadingHead(s)
		got := []any{leadingNumber(s), leadingVariable(s), beginsWithIndex(s), whole, name, list}
		want := []any{number.FindString(s), variable.FindString(s), index.MatchString(s), "", "", ""}
		for i, part := range head.FindStringSubmatch(s) {
			want[3+i] = part
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%q gives %#v, want %#v", s, got, want)
		}
	}
}
