package quadratic

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestWorkingSet(t *testing.T) {
	slacks := []float64{0.5, InUse, -1, 0, -3, 0, InUse, 0, inf}
	for _, test := range []struct {
		near float64
		room int
		want []int
	}{
		{near: 1, room: 0, want: []int{1, 6}},
		{near: 1, room: 1, want: []int{1, 4, 6}},
		{near: 1, room: 4, want: []int{1, 2, 3, 4, 5, 6}}, // two of three ties
		{near: 0, room: 9, want: []int{1, 2, 4, 6}},
		{near: inf, room: 9, want: []int{0, 1, 2, 3, 4, 5, 6, 7}},
	} {
		if got := WorkingSet(slacks, test.near, test.room); !slices.Equal(got, test.want) {
			t.Errorf("below %v with room for %d: got %v, want %v", test.near, test.room, got, test.want)
		}
	}
}

func TestSelectRankAgreesWithSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		x := make([]float64, 1+rng.IntN(60))
		distinct := 1 + rng.IntN(100)
		for i := range x {
			x[i] = float64(rng.IntN(distinct))
		}
		k := rng.IntN(len(x))
		want := slices.Sorted(slices.Values(x))
		got := selectRank(x, k)
		if got != want[k] || !slices.Equal(slices.Sorted(slices.Values(x[:k])), want[:k]) {
			t.Fatalf("rank %d of %v: got %v, and the order %v", k, want, got, x)
		}
	}
}
