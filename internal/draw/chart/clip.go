package chart

import "gonum.org/v1/plot/vg"

// clip keeps the parts of the polylines that lie in the box. gonum's own clipping
// loses a segment whose ends are both far outside.
func clip(polylines [][]vg.Point, box vg.Rectangle) (inside [][]vg.Point) {
	for _, line := range polylines {
		joined := false // the last segment ended in the box
		for i := 1; i < len(line); i++ {
			from := line[i-1]
			along := line[i].Sub(from)
			enter, leave := clipSegment(from, along, box)
			if !(enter <= leave) {
				joined = false
				continue
			}
			if !joined || enter > 0 {
				inside = append(inside, []vg.Point{from.Add(along.Scale(enter))})
			}
			last := len(inside) - 1
			inside[last] = append(inside[last], from.Add(along.Scale(leave)))
			joined = leave == 1
		}
	}
	return inside
}

// clipSegment returns the interval of t in [0, 1] for which from + t·along lies in the box,
// by Liang and Barsky's method. If there is no such t, leave is less than enter.
func clipSegment(from, along vg.Point, box vg.Rectangle) (enter, leave vg.Length) {
	const slack = 0.01 // so that a line along an edge stays
	enter, leave = 0, 1
	for _, edge := range [4]struct{ outward, distance vg.Length }{
		{-along.X, from.X - box.Min.X},
		{along.X, box.Max.X - from.X},
		{-along.Y, from.Y - box.Min.Y},
		{along.Y, box.Max.Y - from.Y},
	} {
		distance := edge.distance + slack
		switch {
		case edge.outward < 0:
			enter = max(enter, distance/edge.outward)
		case edge.outward > 0:
			leave = min(leave, distance/edge.outward)
		case distance < 0: // parallel to the edge, and outside it
			leave = -1
		}
	}
	return enter, leave
}
