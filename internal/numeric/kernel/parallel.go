package kernel

import (
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
)

// InParallel calls work(0) … work(n-1), on as many threads as help.
func InParallel(n int, work func(k int)) {
	var next atomic.Int64
	drain := func() {
		for k := int(next.Add(1)) - 1; k < n; k = int(next.Add(1)) - 1 {
			work(k)
		}
	}
	var helpers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
}

// InRanges divides 0 … n-1 among threads, if work on that many numbers in all repays them.
func InRanges(n, numbers int, work func(from, to int)) {
	parts := Parts(n, numbers)
	InParallel(parts, func(k int) { work(k*n/parts, (k+1)*n/parts) })
}

// Parts returns into how many tasks to divide n items that have so many numbers. It depends
// on nothing else, so partial sums that are added in order do not depend on the threads.
func Parts(n, numbers int) int {
	const leastTask, mostTasks = 1 << 18, 32                                       // a thread costs more than a smaller task saves
	return 1 << (bits.Len(uint(max(1, min(numbers/leastTask, n, mostTasks)))) - 1) // a power of 2 shares out evenly
}
