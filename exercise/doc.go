// Package exercise checks a student's answer in a notebook.
//
// A [Function] is for a function that the student writes. Its check runs the student's and the
// right one on the same seeded problems, draws them side by side, says where they first differ,
// and names the mistake if it knows it. A [Question] is for a number, a point or a formula.
//
// Neither gives its hint before an attempt. Declare them in a folded cell, or in a package of your
// own as [github.com/gdkit-go/gdkit/exercise/course] does, so that the student's cell holds only
//
//	func step(w, slope, eta float64) float64 {
//		panic(exercise.Unwritten)
//	}
//
//	%%
//	oneStep.Check(step)
package exercise
