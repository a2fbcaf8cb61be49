package gdkit

import "time"

const progressInterval = 250 * time.Millisecond

// progressClock says when a report is due. Reading the time costs more than a
// small step does, so it looks less often while the steps are quick.
type progressClock struct {
	nextLook, between  int
	looked, lastReport time.Time
	reported           bool
}

func (c *progressClock) due(t int) bool {
	if t < c.nextLook {
		return false
	}
	now := time.Now()
	if t == 0 {
		c.lastReport = now
	}
	if now.Sub(c.looked) < progressInterval/50 {
		c.between *= 2
	} else {
		c.between = max(1, c.between/2)
	}
	c.looked = now
	c.nextLook = t + c.between
	if now.Sub(c.lastReport) < progressInterval {
		return false
	}
	c.lastReport = now
	c.reported = true
	return true
}
