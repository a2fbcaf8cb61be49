package quadratic

import (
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
