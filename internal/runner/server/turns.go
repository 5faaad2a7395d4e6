package server

import (
	"context"
	"errors"
)

var errOverloaded = errors.New("too many requests are waiting")

// turns bounds the searches that run, and the requests that wait for one of them to end.
type turns struct {
	admitted, running chan struct{}
}

func newTurns(searches, queue int) *turns {
	return &turns{admitted: make(chan struct{}, searches+queue), running: make(chan struct{}, searches)}
}

// take calls search in its turn, unless the queue is full or the context ends first.
func (t *turns) take(ctx context.Context, search func() error) error {
	select {
	case t.admitted <- struct{}{}:
		defer func() { <-t.admitted }()
	default:
		return errOverloaded
	}
	select {
	case t.running <- struct{}{}:
		defer func() { <-t.running }()
		return search()
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (t *turns) inUse() int64   { return int64(len(t.running)) }
func (t *turns) waiting() int64 { return max(int64(len(t.admitted))-t.inUse(), 0) }
