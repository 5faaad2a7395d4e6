// Package guard runs code that reads a mapped file, which someone may truncate or overwrite meanwhile.
package guard

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"golang.org/x/sync/errgroup"
)

// FaultError is a read that faulted, or an index that was out of range.
type FaultError struct{ Cause runtime.Error }

func (e FaultError) Error() string { return fmt.Sprint("it changed while it was read: ", e.Cause) }

// Read runs f, and turns a fault into a FaultError.
func Read(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case runtime.Error:
			err = FaultError{cause}
		default:
			panic(cause)
		}
	}()
	return f()
}

// Each is Read for all items, on all processors. It returns the error of the first item that has one.
func Each[T any](items []T, f func(T) error) error {
	errs := make([]error, len(items))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, item := range items {
		group.Go(func() error {
			errs[i] = Read(func() error { return f(item) })
			return errs[i]
		})
	}
	if group.Wait() == nil {
		return nil
	}
	return cmp.Or(errs...)
}
