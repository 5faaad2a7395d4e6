package osmfile

import (
	"context"
	"sync"
)

// maxInflaters is about as many threads as one decoder can keep up with.
const maxInflaters = 8

// kinds is a set of the fields of a PrimitiveGroup, a bit for each.
type kinds uint8

func (v *Visitor) kinds() (wanted kinds) {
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

// inflated is a block on its way to the decoder.
type inflated struct {
	*block
	data []byte
	err  error
}

// scanPBF decodes the blocks in order, while other goroutines inflate the next ones.
func (f *File) scanPBF(ctx context.Context, threads int, v Visitor) error {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	// Each block has a channel of its own, queued in the order of the file.
	queue := make(chan chan inflated, min(max(threads, 1), maxInflaters)-1)
	workers.Go(func() {
		defer close(queue)
		for i := range f.blocks {
			b := &f.blocks[i]
			if v.kinds()&^b.lacks == 0 {
				continue
			}
			result := make(chan inflated, 1)
			select {
			case queue <- result:
				workers.Go(func() {
					data, err := f.inflate(b)
					result <- inflated{b, data, err}
				})
			case <-ctx.Done():
				return
			}
		}
	})
	d := decoder{visitor: v}
	for result := range queue {
		next := <-result
		if err := ctx.Err(); err != nil {
			return err
		}
		if next.err != nil {
			return next.damaged(next.err)
		}
		found, err := d.block(next.data)
		if err != nil {
			return next.damaged(err)
		}
		next.lacks = ^found
		v.Progress(next.offset)
	}
	return ctx.Err()
}
