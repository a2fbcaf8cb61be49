package chart

import (
	"image"
	"math"

	"gonum.org/v1/plot/vg"
)

// clip keeps what lies in the box, by Liang and Barsky's method. gonum's own
// clipping loses a segment whose ends are both far outside.
func clip(pieces [][]vg.Point, box vg.Rectangle) (inside [][]vg.Point) {
	const slack = 0.01 // a line along an edge stays
	for _, piece := range pieces {
		joined := false
		for i := 1; i < len(piece); i++ {
			from, along := piece[i-1], piece[i].Sub(piece[i-1])
			enter, leave := vg.Length(0), vg.Length(1)
			for _, side := range [4][2]vg.Length{
				{-along.X, from.X - box.Min.X}, {along.X, box.Max.X - from.X},
				{-along.Y, from.Y - box.Min.Y}, {along.Y, box.Max.Y - from.Y},
			} {
				switch outward, room := side[0], side[1]+slack; {
				case outward < 0:
					enter = max(enter, room/outward)
				case outward > 0:
					leave = min(leave, room/outward)
				case room < 0:
					leave = -1
				}
			}
			if !(enter <= leave) {
				joined = false
				continue
			}
			if !joined || enter > 0 {
				inside = append(inside, []vg.Point{from.Add(along.Scale(enter))})
			}
			inside[len(inside)-1] = append(inside[len(inside)-1], from.Add(along.Scale(leave)))
			joined = leave == 1
		}
	}
	return inside
}

// thin drops detail that cannot be seen, and then the least visible, until about budget vertices are left.
func thin(pieces [][]vg.Point, budget int) [][]vg.Point {
	for blur := vg.Length(0.1); ; blur *= 1.5 {
		var kept [][]vg.Point
		count, drawn := 0, map[[2]image.Point]bool{}
		for _, piece := range pieces {
			parts := [][]vg.Point{piece}
			if len(piece) > budget/2 && rightward(piece) {
				parts[0] = envelope(piece, 2*blur)
			} else if blur > 0.5 {
				parts = untraced(piece, blur, drawn)
			}
			for _, part := range parts {
				kept = append(kept, simplify(part, min(blur, 1.5)))
				count += len(kept[len(kept)-1])
			}
		}
		if count <= budget || blur > 40 {
			return kept
		}
	}
}

func rightward(piece []vg.Point) bool {
	for i := 1; i < len(piece); i++ {
		if piece[i].X < piece[i-1].X-1e-6 {
			return false
		}
	}
	return true
}

// envelope keeps the lowest and highest point of each column, so that no spike is lost.
func envelope(piece []vg.Point, width vg.Length) []vg.Point {
	kept := []vg.Point{piece[0]}
	for from := 0; from < len(piece); {
		low, high, to := from, from, from
		for ; to < len(piece) && piece[to].X < piece[from].X+width; to++ {
			if piece[to].Y < piece[low].Y {
				low = to
			} else if piece[to].Y > piece[high].Y {
				high = to
			}
		}
		kept, from = append(kept, piece[min(low, high)], piece[max(low, high)]), to
	}
	return append(kept, piece[len(piece)-1])
}

func cell(at vg.Point, size vg.Length) image.Point {
	return image.Pt(int(math.Floor(float64(at.X/size))), int(math.Floor(float64(at.Y/size))))
}

// untraced leaves out the segments that retrace, to within blur, one already drawn.
func untraced(piece []vg.Point, blur vg.Length, drawn map[[2]image.Point]bool) (parts [][]vg.Point) {
	from, joined := piece[0], false
	for _, to := range piece[1:] {
		a, b := cell(from, blur), cell(to, blur)
		if a == b {
			continue
		}
		if drawn[[2]image.Point{a, b}] {
			from, joined = to, false
			continue
		}
		drawn[[2]image.Point{a, b}], drawn[[2]image.Point{b, a}] = true, true
		if !joined {
			parts = append(parts, []vg.Point{from})
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], to)
		from, joined = to, true
	}
	return parts
}

// simplify is the algorithm of Ramer, Douglas and Peucker.
func simplify(piece []vg.Point, tolerance vg.Length) []vg.Point {
	const longest = 512 // halving first bounds the algorithm's quadratic worst case
	if len(piece) < 3 {
		return piece
	}
	first, last := piece[0], piece[len(piece)-1]
	along := last.Sub(first)
	split, worst := 0, tolerance*tolerance
	for i := 1; i < len(piece)-1 && len(piece) <= longest; i++ {
		off := piece[i].Sub(first)
		off = off.Sub(along.Scale(min(max(off.Dot(along)/max(along.Dot(along), 1e-12), 0), 1)))
		if off.Dot(off) > worst {
			split, worst = i, off.Dot(off)
		}
	}
	if len(piece) > longest {
		split = len(piece) / 2
	}
	if split == 0 {
		return []vg.Point{first, last}
	}
	head := simplify(piece[:split+1], tolerance)
	return append(head[:len(head)-1:len(head)-1], simplify(piece[split:], tolerance)...)
}

// scatter keeps one dot of those that overlap, so that outliers always stay.
func scatter(points []vg.Point, budget int) []vg.Point {
	for blur := vg.Length(0.3); ; blur *= 1.3 {
		var kept []vg.Point
		taken := map[image.Point]bool{}
		for _, at := range points {
			if key := cell(at, blur); !taken[key] {
				kept, taken[key] = append(kept, at), true
			}
		}
		if len(kept) <= budget {
			return kept
		}
	}
}
