package batch

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"io"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	// A chunk grows or shrinks to take about chunkTime: long beside a lock, and short beside the whole run.
	chunkTime = time.Millisecond
	maxChunk  = 256
	// maxHeld bounds the bytes of output that wait behind a slow chunk, each with an overhead of heldOverhead.
	maxHeld, heldOverhead = 8 << 20, 256
	flushPeriod           = 100 * time.Millisecond
	outputBuffer          = 64 << 10
)

// Output is which of a run's results are made, by how many threads, and where they go.
type Output struct {
	Shard   Shard
	Threads int
	Rows    io.Writer
	// Reject is told of each bad row, and Progress, if set, of the count of items done.
	// They are called in input order, by one goroutine at a time.
	Reject   func(error)
	Progress func(done int)
}

// chunk is the output of some consecutive items.
type chunk struct {
	items    int
	text     []byte
	rejected []error

	actions     []func()
	actionBytes int
}

// inTurn has an action, which holds some memory, run when the chunk is written: in order, and one at a time.
func (c *chunk) inTurn(bytes int, action func()) {
	c.actions, c.actionBytes = append(c.actions, action), c.actionBytes+bytes
}

func (c *chunk) size() int {
	return len(c.text) + c.actionBytes + heldOverhead*(1+len(c.rejected)+len(c.actions))
}

// inOrder writes the header, then the answer to each item of the shard, in the order of next. Every thread
// reads, answers and writes in turn, so none sits idle as a reader or a writer, and no item changes hands.
func inOrder[T any](ctx context.Context, out Output, header string, next func() (T, bool), answer func(context.Context, T, *chunk) error) error {
	group, ctx := errgroup.WithContext(ctx)
	in := source[T]{next: within(out.Shard, next)}
	s := &sink{Output: out, writer: bufio.NewWriterSize(out.Rows, outputBuffer), held: map[int]chunk{}}
	s.drained.L = &s.mutex
	defer context.AfterFunc(ctx, s.abandon)()
	if _, err := s.writer.WriteString(header); err != nil {
		return err
	}
	for range out.Threads {
		group.Go(func() error { return work(ctx, &in, s, answer) })
	}
	return cmp.Or(group.Wait(), s.writer.Flush())
}

func work[T any](ctx context.Context, in *source[T], out *sink, answer func(context.Context, T, *chunk) error) error {
	var items []T
	var text []byte
	for size := 1; ctx.Err() == nil; {
		var number int
		if items, number = in.take(items[:0], size); len(items) == 0 {
			return nil
		}
		began, c := time.Now(), chunk{items: len(items), text: text[:0]}
		for _, item := range items {
			if err := answer(ctx, item, &c); err != nil {
				return err
			}
		}
		if time.Since(began) < chunkTime {
			size = min(size+1, maxChunk)
		} else {
			size = max(size/2, 1)
		}
		if err := out.put(number, c); err != nil {
			return err
		}
		text = c.text
	}
	return ctx.Err()
}

// source hands out numbered chunks of items.
type source[T any] struct {
	mutex  sync.Mutex
	next   func() (T, bool)
	chunks int
}

func (s *source[T]) take(items []T, size int) (taken []T, number int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for len(items) < size {
		item, ok := s.next()
		if !ok {
			break
		}
		items = append(items, item)
	}
	s.chunks++
	return items, s.chunks - 1
}

// sink writes chunks in the order of their numbers.
type sink struct {
	Output
	mutex     sync.Mutex
	drained   sync.Cond
	abandoned bool

	writer  *bufio.Writer
	flushed time.Time
	due     int // the number of the chunk to write next
	done    int // items written

	held      map[int]chunk
	heldBytes int
}

// put writes a chunk, or keeps a copy until its turn.
func (s *sink) put(number int, c chunk) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for number != s.due && s.heldBytes > maxHeld && !s.abandoned {
		s.drained.Wait()
	}
	if number != s.due {
		c.text = bytes.Clone(c.text)
		s.held[number] = c
		s.heldBytes += c.size()
		return nil
	}
	defer s.drained.Broadcast()
	for {
		if err := s.write(c); err != nil {
			return err
		}
		var ready bool
		if c, ready = s.held[s.due]; !ready {
			return nil
		}
		delete(s.held, s.due)
		s.heldBytes -= c.size()
	}
}

func (s *sink) write(c chunk) error {
	s.due++
	s.done += c.items
	for _, err := range c.rejected {
		s.Reject(err)
	}
	for _, action := range c.actions {
		action()
	}
	if s.Progress != nil {
		s.Progress(s.done)
	}
	if _, err := s.writer.Write(c.text); err != nil || time.Since(s.flushed) < flushPeriod {
		return err
	}
	s.flushed = time.Now()
	return s.writer.Flush()
}

// abandon frees the threads that wait for a chunk that will never come.
func (s *sink) abandon() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.abandoned = true
	s.drained.Broadcast()
}
