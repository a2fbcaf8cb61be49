package gdkit

// Status is how a run ended.
type Status int

// The ways in which a run ends.
const (
	OutOfSteps Status = iota // it took all the steps that it was allowed
	Converged                // it passed the convergence test, or met a stopping tolerance
	Diverged                 // it blew up, or left the objective's domain
	Cycling                  // it keeps returning to the same points
	Stalled                  // it gets no further, at a point not known to be optimal
	Cancelled                // its context ended
	Saddle                   // it came to rest at a saddle or a maximum
)

// String returns the status in words, such as "out of steps".
func (s Status) String() string {
	words := [...]string{"out of steps", "converged", "diverged", "cycling", "stalled", "cancelled", "saddle"}
	if s < 0 || int(s) >= len(words) {
		return "unknown"
	}
	return words[s]
}
