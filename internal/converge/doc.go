// Package converge decides whether a run has converged, and says so in a sentence.
//
// The step loop sees only [Test]. Behind it are the tolerances that a user may give
// (tolerance.go), the schedule on which a point is examined (schedule.go), the examination itself
// (examine.go), and the sentences (sentence.go).
//
// A point is examined from the function, the constraint and the point. No scale is taken from the
// way that the run came. A certificate within the tolerance, or within the rounding of the value,
// settles it. Otherwise a search looks for a lower point, along lines through the point: the way
// the run came, the axes, the directions that curve least, and the least subgradient, which it
// renews after each failure so that it finds valleys and ridges. If on some line f falls one way,
// the point is no minimiser. If f falls both ways, it is a saddle. If it does neither for a long
// way, it is flat there. If f rises both ways on every line, the point passes.
//
// search.go tries one line, and ray.go one way along it. compare.go says what counts as a rise or
// a fall. lines.go and bundle.go choose the lines. data.go has what is known only of a loss on data.
package converge
