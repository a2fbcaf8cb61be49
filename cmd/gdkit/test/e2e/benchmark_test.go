package e2e

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// BenchmarkCellInPage reports what a page says of the time that an edited cell took: the first
// run, which loads the compiler, and the median of seven more. A page starts to compile when the
// reader pauses, so each case has a pause between the edit and the run.
func BenchmarkCellInPage(b *testing.B) {
	for _, pause := range []struct{ first, later time.Duration }{
		{0, 0},
		{5 * time.Second, time.Second / 2},
		{10 * time.Second, time.Second},
	} {
		b.Run(fmt.Sprintf("pause=%v,%v", pause.first, pause.later), func(b *testing.B) {
			address := fileURL(filepath.Join(builtCourse(), "00-start-here.html"))
			var first, later []float64
			for b.Loop() {
				c := openToEdit(b, address).cell(6)
				source := c.source()
				first = append(first, timeEdit(c, source, 0, pause.first))
				for digit := 1; digit <= 7; digit++ {
					later = append(later, timeEdit(c, source, digit, pause.later))
				}
			}
			b.ReportMetric(0, "ns/op") // it would count the pauses
			b.ReportMetric(median(first), "s/first-run")
			b.ReportMetric(median(later), "s/later-run")
			b.ReportMetric(float64(peakMemoryOfPages(b)), "MB/page")
		})
	}
}

// timeEdit adds a digit to the step size in the source, runs the cell, and returns its seconds.
func timeEdit(c cell, source string, digit int, pause time.Duration) (seconds float64) {
	time.Sleep(time.Second) // as a reader looks at the page
	c.write(strings.Replace(source, "descend(0.1)", fmt.Sprintf("descend(0.1%d)", digit), 1))
	time.Sleep(pause)
	step := strings.TrimSuffix(fmt.Sprint("η\u00a0=\u00a00.1", digit), "0")
	contains(c.t, c.run(), "converged", step)
	must(fmt.Sscanf(c.part(".status").MustText(), "Ran in %f s.", &seconds))
	return seconds
}

// BenchmarkPlaygroundRedraw reports the median time from a move of the start to the new picture.
func BenchmarkPlaygroundRedraw(b *testing.B) {
	const redraw = `async (x) => {
		const input = document.querySelector("#start input");
		const root = document.getElementById("playground");
		const began = performance.now();
		input.value = x;
		input.dispatchEvent(new Event("input"));
		await new Promise((resolve) => new MutationObserver(resolve).observe(root, { attributes: true }));
		document.getElementById("paths").getContext("2d").getImageData(0, 0, 1, 1);
		return performance.now() - began;
	}`
	page := openHandout(b, fileURL(filepath.Join(builtCourse(), "playground.html"))+twoLongRuns)
	page.await(playgroundIdle)
	var times []float64
	for b.Loop() {
		for i := range 41 {
			times = append(times, page.MustEval(redraw, 1+float64(i)/20).Num())
		}
	}
	b.ReportMetric(0, "ns/op") // it would count the messages to the browser
	b.ReportMetric(median(times), "ms/redraw")
}
