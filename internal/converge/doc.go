// Package converge decides whether a run has converged, and says so in a sentence.
//
// The step loop sees only [Test]. Behind it are the tolerances that a user may give
// (tolerance.go), the schedule on which a point is examined (schedule.go), the examination itself
// (examine.go), and the sentences (sentence.go).
//
// A certificate settles the question: a duality gap (certificate.go), a subgradient of 0 for a
// convex function, or a sum of squares that is 0. Otherwise a search looks for a lower point along
// lines through the point (search.go), within a budget of evaluations (budget.go). The lines are
// the axes (axes.go), the way that the run came (history.go), the least subgradient (bundle.go and
// slope.go), and the directions that curve least (curvature.go).
//
// On each line (line.go) it finds where f first changes, both ways (ray.go), and follows a fall to
// its end (fall.go). A lower point counts unless it is both near and only slightly lower. If f
// falls both ways, the point is a saddle. If f stays level on one side, it may be on an asymptote
// or a plateau. If f rises, or is level on both sides as in a valley, the line passes.
//
// No tolerance is absolute. error.go measures the least change in f that means anything. Lengths
// come from the point, the way that it came, and how far each coordinate must move to make such a
// change, which is its unit (scale.go).
package converge
