package hubs

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A job is what the steps of one run share: its threads, its context and its progress.
type job struct {
	ctx      context.Context
	threads  int
	progress model.Progress
}

// A step is a stretch of the progress bar, in thousandths.
type step struct{ from, to int64 }

var (
	contracting = step{0, 300}
	ordering    = step{300, 550}
	promoting   = step{550, 900}
	deriving    = step{900, 1000}
)

func (j *job) report(s step, done, total int) {
	j.progress.Report(s.from+(s.to-s.from)*int64(done)/int64(max(total, 1)), deriving.to)
}

// each calls do for every i below n, on all threads. It fails only if the job is cancelled.
func (j *job) each(n int, do func(thread, i int)) error {
	// Runs of neighbouring items share cache lines; short runs keep the threads level and quick to cancel.
	run := min(max(n/(16*j.threads), 1), 256)
	var next atomic.Int64
	work := func(thread int) {
		for j.ctx.Err() == nil {
			end := int(next.Add(int64(run)))
			if end-run >= n {
				return
			}
			for i := end - run; i < min(end, n); i++ {
				do(thread, i)
			}
		}
	}
	// The caller is thread 0, so short work does not wait for another thread to wake.
	var wg sync.WaitGroup
	for thread := 1; thread < min(j.threads, n); thread++ {
		wg.Go(func() { work(thread) })
	}
	work(0)
	wg.Wait()
	return j.ctx.Err()
}

// all runs tasks that do not depend on each other.
func (j *job) all(tasks ...func()) error {
	return j.each(len(tasks), func(_, i int) { tasks[i]() })
}

// perThread returns a scratch value for each thread.
func perThread[T any](j *job, create func() *T) []*T {
	values := make([]*T, j.threads)
	for i := range values {
		values[i] = create()
	}
	return values
}

// scramble is a fixed pseudo-random permutation, which stands in for chance so that runs repeat.
func scramble(x uint32) uint32 {
	for range 3 {
		x = (x + 1) * 0x9e3779b1
		x ^= x >> 15
	}
	return x
}
