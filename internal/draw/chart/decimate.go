package chart

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// decimate drops detail that cannot be seen, and then the least visible, until about
// budget vertices are left.
func decimate(polylines [][]vg.Point, budget int) [][]vg.Point {
	// A long series is one line, however often gaps and the edges of the axes cut it.
	all := slices.Concat(polylines...)
	isLongSeries := len(all) > budget/2 && increasingInX(all)
	for tolerance := vg.Length(0.1); ; tolerance *= 1.5 {
		var kept [][]vg.Point
		vertices := 0
		drawn := map[gridSegment]bool{}
		lines := polylines
		if isLongSeries {
			lines = joinNarrow(polylines, 2*tolerance)
		}
		for _, line := range lines {
			parts := [][]vg.Point{line}
			if isLongSeries || len(line) > budget/2 && increasingInX(line) {
				parts[0] = envelope(line, 2*tolerance)
			} else if tolerance > 0.5 {
				parts = dropRepeats(line, tolerance, drawn)
			}
			for _, part := range parts {
				part = simplify(part, min(tolerance, 1.5))
				kept = append(kept, part)
				vertices += len(part)
			}
		}
		if vertices <= budget || tolerance > 40 {
			return kept
		}
	}
}

func increasingInX(line []vg.Point) bool {
	for i := 1; i < len(line); i++ {
		if line[i].X < line[i-1].X-1e-6 {
			return false
		}
	}
	return true
}

// joinNarrow joins a polyline to the one before it if they begin less than a column apart.
func joinNarrow(polylines [][]vg.Point, columnWidth vg.Length) (joined [][]vg.Point) {
	for i, line := range polylines {
		if i > 0 && line[0].X-polylines[i-1][0].X < columnWidth {
			joined[len(joined)-1] = append(joined[len(joined)-1], line...)
		} else {
			joined = append(joined, slices.Clip(line))
		}
	}
	return joined
}

// envelope keeps the lowest and highest point of each column, so that no spike is lost.
func envelope(line []vg.Point, columnWidth vg.Length) []vg.Point {
	kept := []vg.Point{line[0]}
	for from := 0; from < len(line); {
		low, high := from, from
		to := from
		for ; to < len(line) && line[to].X < line[from].X+columnWidth; to++ {
			if line[to].Y < line[low].Y {
				low = to
			} else if line[to].Y > line[high].Y {
				high = to
			}
		}
		kept = append(kept, line[min(low, high)], line[max(low, high)])
		from = to
	}
	return append(kept, line[len(line)-1])
}

// gridCell returns the cell that has the point, in a grid of squares of this size.
func gridCell(at vg.Point, size vg.Length) image.Point {
	column := math.Floor(float64(at.X / size))
	row := math.Floor(float64(at.Y / size))
	return image.Pt(int(column), int(row))
}

// A gridSegment is the cells in which a segment begins and ends.
type gridSegment struct{ from, to image.Point }

// dropRepeats leaves out the segments that join the same two cells as one already drawn.
func dropRepeats(line []vg.Point, cellSize vg.Length, drawn map[gridSegment]bool) (parts [][]vg.Point) {
	from := line[0]
	joined := false // the last segment was kept
	for _, to := range line[1:] {
		a, b := gridCell(from, cellSize), gridCell(to, cellSize)
		if a == b {
			continue
		}
		isNew := !drawn[gridSegment{a, b}]
		if isNew {
			drawn[gridSegment{a, b}] = true
			drawn[gridSegment{b, a}] = true
			if !joined {
				parts = append(parts, []vg.Point{from})
			}
			parts[len(parts)-1] = append(parts[len(parts)-1], to)
		}
		from = to
		joined = isNew
	}
	return parts
}

// simplify is the algorithm of Ramer, Douglas and Peucker.
func simplify(line []vg.Point, tolerance vg.Length) []vg.Point {
	const longest = 512 // halving a longer line first bounds the quadratic worst case
	if len(line) < 3 {
		return line
	}
	split := len(line) / 2
	if len(line) <= longest {
		split = farthestFromChord(line, tolerance)
	}
	if split == 0 {
		return []vg.Point{line[0], line[len(line)-1]}
	}
	head := simplify(line[:split+1], tolerance)
	tail := simplify(line[split:], tolerance)
	// Both halves have the point at the split. The head may be part of line, which must not change.
	return append(slices.Clip(head[:len(head)-1]), tail...)
}

// farthestFromChord returns the index of the point that is farthest from the segment between
// the line's ends, or 0 if all are within the tolerance of it.
func farthestFromChord(line []vg.Point, tolerance vg.Length) (index int) {
	chord := line[len(line)-1].Sub(line[0])
	chordSquared := max(chord.Dot(chord), 1e-12)
	worst := tolerance * tolerance
	for i := 1; i < len(line)-1; i++ {
		offset := line[i].Sub(line[0])
		projection := chord.Scale(clamp(offset.Dot(chord)/chordSquared, 0, 1))
		residual := offset.Sub(projection)
		if squared := residual.Dot(residual); squared > worst {
			index, worst = i, squared
		}
	}
	return index
}

// decimateDots keeps one dot in each cell of a grid, so that outliers always stay.
// The cells grow until at most budget dots are left.
func decimateDots(points []vg.Point, budget int) []vg.Point {
	var kept []vg.Point
	taken := make(map[image.Point]bool, min(len(points), budget+1))
	for cellSize := vg.Length(0.3); ; cellSize *= 1.3 {
		kept = kept[:0]
		clear(taken)
		for i := 0; i < len(points) && len(kept) <= budget; i++ {
			if cell := gridCell(points[i], cellSize); !taken[cell] {
				taken[cell] = true
				kept = append(kept, points[i])
			}
		}
		if len(kept) <= budget {
			return kept
		}
	}
}
