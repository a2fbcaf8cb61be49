package chart

import "gonum.org/v1/plot/vg"

// ShareAxes gives the charts the same ranges, wide enough for them all, and the same height.
func ShareAxes(charts []*Chart) {
	var xAxes, yAxes []*Axis
	var xExtents, yExtents []Range
	for _, c := range charts {
		c.X.shared, c.Y.shared = nil, nil // they may have been shared among fewer charts
		xAxes = append(xAxes, &c.X)
		xExtents = append(xExtents, c.xExtent())
	}
	share(xAxes, xExtents)

	// The extent of y depends on the range of x, so it comes second.
	for _, c := range charts {
		yAxes = append(yAxes, &c.Y)
		yExtents = append(yExtents, c.yExtent(c.xRange()))
	}
	share(yAxes, yExtents)

	var tallest vg.Length
	for _, c := range charts {
		tallest = max(tallest, c.footer(c.plot()).height)
	}
	for _, c := range charts {
		c.minFooter = tallest
	}
}

// share gives the linear axes the union of their extents, and the log axes that of theirs.
func share(axes []*Axis, extents []Range) {
	linear, log := emptyRange, emptyRange
	for i, a := range axes {
		union := &linear
		if a.Log {
			union = &log
		}
		*union = union.union(extents[i])
		a.shared = union
	}
}
