package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"time"
)

func budget() time.Duration {
	if *quick {
		return 0
	}
	return 2 * time.Second
}

// median times work after warming it up, as peers.py does. Short work is timed in batches.
func median(work func()) time.Duration {
	runtime.GC() // or the garbage of larger work would put off the reuse of memory
	work()
	began := time.Now()
	work()
	batch := int(1 + time.Millisecond/max(time.Since(began), 1))
	var times []time.Duration
	for start := time.Now(); len(times) < 3 || time.Since(start) < budget(); {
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
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	held := func() float64 {
		metrics.Read(samples)
		return float64(samples[0].Value.Uint64()-samples[1].Value.Uint64()) / 1e6
	}
	runtime.GC()
	debug.FreeOSMemory()
	before, done := held(), make(chan struct{})
	go func() {
		work()
		close(done)
	}()
	for peak, tick := before, time.Tick(5*time.Millisecond); ; peak = max(peak, held()) {
		select {
		case <-done:
			return max(peak, held()) - before
		case <-tick:
		}
	}
}
