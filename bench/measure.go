package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"time"
)

// timeBudget is how long one piece of work is repeated for.
func timeBudget() time.Duration {
	if *quick {
		return 0
	}
	return 2 * time.Second
}

// medianTime times work after warming it up, as peers.py does. Short work is timed in batches.
func medianTime(work func()) time.Duration {
	// The garbage of an earlier, larger benchmark would delay the reuse of memory.
	runtime.GC()
	work()
	began := time.Now()
	work()
	batch := int(1 + time.Millisecond/max(time.Since(began), 1))

	var times []time.Duration
	start := time.Now()
	for len(times) < 3 || time.Since(start) < timeBudget() {
		began = time.Now()
		for range batch {
			work()
		}
		times = append(times, time.Since(began)/time.Duration(batch))
	}
	slices.Sort(times)
	return times[len(times)/2]
}

// peakMemory returns by how many megabytes work raises the memory that Go holds from the system.
func peakMemory(work func()) float64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	held := func() float64 {
		metrics.Read(samples)
		total, released := samples[0].Value.Uint64(), samples[1].Value.Uint64()
		return float64(total-released) / 1e6
	}
	runtime.GC()
	debug.FreeOSMemory()
	before := held()
	done := make(chan struct{})
	go func() {
		work()
		close(done)
	}()
	peak := before
	tick := time.Tick(5 * time.Millisecond)
	for {
		select {
		case <-done:
			return max(peak, held()) - before
		case <-tick:
			peak = max(peak, held())
		}
	}
}
