package gdkit

// interruption unwinds a step, or the judge's search, when the context ends. Unlike
// a flag that each loop must look at, it reaches into a method that a user wrote.
type interruption struct{}

func (s *State) cancelled() bool {
	if s.done == nil {
		return false
	}
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

// count books evaluations that are about to be made, unless the context has ended.
func (s *State) count(values, grads int) {
	if s.done != nil {
		s.pause()
	}
	s.values, s.grads = s.values+values, s.grads+grads
}

// pause is where long work can be interrupted.
func (s *State) pause() {
	if s.cancelled() {
		panic(interruption{})
	}
}

// interruptibly runs the loop, and on an interruption ends the run at the last point that was evaluated.
func (d *driver) interruptibly() (err error) {
	if d.ctx == nil {
		return d.loop()
	}
	d.done = d.ctx.Done()
	defer func() {
		d.done = nil
		if cause := recover(); cause == (interruption{}) {
			if d.t > d.arrivedT {
				d.retreat()
			}
			d.endCancelled()
		} else if cause != nil {
			panic(cause)
		}
	}()
	return d.loop()
}
