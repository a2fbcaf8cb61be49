package converge

// certify judges the candidate by its certificate alone.
func (c Candidate) certify() Evidence {
	if finding, ok := c.dataLackMinimum(); ok {
		return Evidence{Finding: finding}
	}
	gap := c.Certificate.Gap(c.W, c.Value, c.Grad)
	if gap <= ValueTolerance*c.Value {
		return Evidence{Finding: SmallGap}
	}
	return Evidence{Finding: LargeGap, Gap: gap}
}
