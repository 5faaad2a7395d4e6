package osmfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/paulmach/osm"
	"github.com/paulmach/osm/osmpbf"
)

// maxInflaters is about as many threads as one decoder can keep up with.
const maxInflaters = 8

// checked is a block on its way to the decoder.
type checked struct {
	frame  []byte // nil if it holds nothing of interest
	offset int64
	err    error
}

func (f *File) scanPBF(ctx context.Context, threads int, v Visitor) error {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	// Each block has a channel of its own, queued in the order of the file.
	queue := make(chan chan checked, min(max(threads, 1), maxInflaters)-1)
	wanted := v.kinds()
	workers.Go(func() {
		defer close(queue)
		for i := range f.blocks {
			b := &f.blocks[i]
			if wanted&^b.lacks == 0 {
				continue
			}
			result := make(chan checked, 1)
			select {
			case queue <- result:
				workers.Go(func() { result <- f.check(b, wanted) })
			case <-ctx.Done():
				return
			}
		}
	})
	return decode(&checkedStream{ctx: ctx, queue: queue, progress: v.Progress}, v)
}

func (v Visitor) kinds() (wanted kinds) {
	if v.Node != nil {
		wanted |= 1<<groupNode | 1<<groupDense
	}
	if v.Way != nil {
		wanted |= 1 << groupWay
	}
	if v.Relation != nil {
		wanted |= 1 << groupRelation
	}
	return wanted
}

func (f *File) check(b *block, wanted kinds) checked {
	data, err := f.inflate(b)
	if err != nil {
		return checked{err: b.damaged(err)}
	}
	c := checker{wanted: wanted}
	clean, err := c.rewrite(data)
	if err != nil {
		return checked{err: b.damaged(err)}
	}
	b.lacks = ^c.found
	result := checked{offset: b.offset}
	if clean != nil {
		result.frame = rawFrame(clean)
	}
	return result
}

// decode runs the library's decoder. With one worker its filters see the objects in order, and as
// they reject every one, none is kept. It is stopped through its input, because its own cancellation races.
func decode(stream *checkedStream, v Visitor) error {
	// The decoder starts by clearing a large buffer, which a pass that finds nothing can do without.
	if !stream.fill() {
		return stream.failure()
	}
	scanner := osmpbf.New(context.Background(), stream, 1)
	scanner.FilterNode = func(n *osm.Node) bool { v.Node(n); return false }
	scanner.FilterWay = func(w *osm.Way) bool { v.Way(w); return false }
	scanner.FilterRelation = func(r *osm.Relation) bool { v.Relation(r); return false }
	scanner.Scan()
	err := errors.Join(scanner.Err(), scanner.Close())
	if failure := stream.failure(); failure != nil || err == nil {
		return failure
	}
	return fmt.Errorf("a PBF block is unreadable: %w", err)
}

// checkedStream reads as a PBF file made of the checked blocks.
type checkedStream struct {
	ctx      context.Context
	queue    <-chan chan checked
	progress func(offset int64)
	frame    []byte // what is left of the current block
	err      error
}

// Read implements io.Reader.
func (s *checkedStream) Read(p []byte) (int, error) {
	if !s.fill() {
		return 0, s.err
	}
	n := copy(p, s.frame)
	s.frame = s.frame[n:]
	return n, nil
}

// fill waits until there are bytes to read, and reports whether there are.
func (s *checkedStream) fill() bool {
	for len(s.frame) == 0 && s.err == nil {
		result, more := <-s.queue
		if s.err = s.ctx.Err(); s.err != nil {
			break
		}
		if !more {
			s.err = io.EOF
			break
		}
		next := <-result
		if s.frame, s.err = next.frame, next.err; s.err == nil {
			s.progress(next.offset)
		}
	}
	return s.err == nil
}

// failure returns what ended the stream, unless that was the end of the file.
func (s *checkedStream) failure() error {
	if s.err == io.EOF { //nolint:errorlint // a wrapped EOF is a block that was cut short
		return nil
	}
	return s.err
}
