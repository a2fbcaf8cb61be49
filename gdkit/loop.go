package gdkit

// loop is Algorithm 8 of Karagiannis, for any update rule: from each point take
// one step, and keep the average of the points that steps were taken from. Every
// method runs through it. The books that it keeps are in driver.go.
func (d *driver) loop() error {
	for over := d.arrive(); !over; {
		d.mean.add(d.W)
		if err := d.step(); err != nil { // w ← w − η∇f(w), or whatever the method does
			return err
		}
		if d.midPass() { // a stochastic method looks at f only once in a pass over the data
			d.passBy()
			continue
		}
		d.Value = d.valueGradAt(d.Grad, d.W)
		if d.diverged() {
			d.retreat()
			break
		}
		over = d.arrive()
	}
	return nil
}
