package kernel

import (
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
)

// InParallel calls work(0) … work(n-1), on up to GOMAXPROCS goroutines.
func InParallel(n int, work func(k int)) {
	var next atomic.Int64
	worker := func() {
		for {
			k := int(next.Add(1)) - 1
			if k >= n {
				return
			}
			work(k)
		}
	}
	var others sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(worker)
	}
	worker()
	others.Wait()
}

// InRanges divides the items 0 … n-1 among threads, if there is enough work. numbers is how
// many numbers the items have in all.
func InRanges(n, numbers int, work func(from, to int)) {
	parts := Parts(n, numbers)
	InParallel(parts, func(k int) { work(k*n/parts, (k+1)*n/parts) })
}

// Parts returns into how many tasks to divide n items that have so many numbers. It depends
// on nothing else, so partial sums that are added in order do not depend on the threads.
func Parts(n, numbers int) int {
	const (
		minTaskSize = 1 << 18 // a thread costs more than a smaller task saves
		maxTasks    = 32
	)
	tasks := max(1, min(numbers/minTaskSize, n, maxTasks))
	// A power of 2 divides evenly among the usual numbers of threads.
	return 1 << (bits.Len(uint(tasks)) - 1)
}
