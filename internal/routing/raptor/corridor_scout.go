package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// scout finds the times that are needed from each stop if no walk between rides is as long as reach, which is within
// nearbyRadius. HLRaptor would walk any distance, and so keep a corridor as wide as that of the fastest journey.
// These are plain RAPTOR's rounds, in which no rule forbids anything.
func (s *surveyor) scout(ctx context.Context, near *nearby, reach model.Seconds) error {
	back, rules := &s.back, &s.back.Timetable.Rules
	for needed := s.needed; s.marks > 0; s.mark(needed, back.SlackOn()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.scanRoutes()
		walkers := s.walkers[:0]
		for served := range s.served.All() {
			stop, time, change := model.StopID(served), s.span-s.on[served], model.Seconds(0)
			if back.Backward {
				time, change = time+back.Slack, back.ChangeAt(stop)
			}
			walkers = append(walkers, hublist.Entry{Stop: stop, Time: time + change})
			if rules.Has(s.side, stop) {
				for to, stated := range rules.Stated(s.side, stop) {
					needed[to] = min(needed[to], max(time+stated-back.Change, 0)) // as in Search.Earliest
				}
			}
		}
		clear(s.served)
		near.spread(needed, walkers, reach, s.span)
		s.walkers = walkers
	}
	return nil
}
