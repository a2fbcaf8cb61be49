package gdkit

// loop is Algorithm 8 of Karagiannis, for any update rule: from each point take one step, and keep
// the average of the points that steps were taken from. Every method runs through it.
func (d *driver) loop() error {
	for {
		d.recordPoint()
		d.checkForEnd()
		if d.ended {
			return nil
		}
		d.remember()
		// A method on batches takes a whole pass over the data before f is evaluated again.
		for {
			d.mean.add(d.W)
			if err := d.step(); err != nil { // w ← w − η∇f(w), or whatever the method does
				return err
			}
			if !d.midPass() {
				break
			}
			d.recordUnevaluated()
		}
		d.evaluate()
		if why := d.divergence(); why != "" {
			d.end(Diverged, why)
			d.rollBack()
			return nil
		}
	}
}
