package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// scout finds the times that are needed from each stop if no walk between rides is as long as reach, which is within
// nearbyRadius. HLRaptor would walk any distance, and so keep a corridor as wide as that of the fastest journey.
// These are plain RAPTOR's rounds, in which no rule forbids anything.
func (c *corridor) scout(ctx context.Context, near *nearby, reach model.Seconds) error {
	back, rules := &c.back, &c.back.Timetable.Rules
	c.off = search.Fill(c.off, len(c.on), model.Never)
	for needed := c.off; !c.queue.empty(); c.mark(needed, back.SlackOn()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		c.scanRoutes()
		walkers := c.walkers[:0]
		for served := range c.served.All() {
			stop, time, change := model.StopID(served), c.limit-c.on[served], model.Seconds(0)
			if back.Backward {
				time, change = time+back.Slack, back.ChangeAt(stop)
			}
			walkers = append(walkers, hublist.Entry{Stop: stop, Time: time + change})
			if rules.Has(c.side, stop) {
				for to, stated := range rules.Stated(c.side, stop) {
					needed[to] = min(needed[to], max(time+stated-back.Change, 0)) // as in Search.Earliest
				}
			}
		}
		clear(c.served)
		near.spread(needed, walkers, reach, c.limit)
		c.walkers = walkers
	}
	return nil
}
