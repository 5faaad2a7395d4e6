package search

import "context"

const (
	// growth is how many times its length a growing list may take: its spare room, and the copy that it has outgrown.
	growth = 3
	// stepsPerCheck makes checking cost next to nothing, and still lets a search notice its deadline in milliseconds.
	stepsPerCheck = 16
)

// Guard ends a search whose context has ended, or whose labels have outgrown the request's MaxMemory.
type Guard struct {
	ctx    context.Context
	most   int
	labels interface{ Bytes() int }
	steps  int
	err    error
}

// Guard returns one for a search that says how many bytes its labels hold.
func (r *Request) Guard(ctx context.Context, labels interface{ Bytes() int }) Guard {
	return Guard{ctx: ctx, most: r.MaxMemory, labels: labels}
}

// Step follows a small piece of work, such as the scan of a route. Now and then it is Check.
func (g *Guard) Step() error {
	g.steps++
	if g.steps%stepsPerCheck != 0 {
		return g.err
	}
	return g.Check()
}

// Check returns why the search has to stop, or nil. Once there is a reason, it stays.
func (g *Guard) Check() error {
	switch {
	case g.err != nil:
	case g.most > 0 && growth*g.labels.Bytes() > g.most:
		g.err = ErrMemory
	default:
		g.err = g.ctx.Err()
	}
	return g.err
}
