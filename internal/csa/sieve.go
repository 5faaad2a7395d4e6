package csa

import (
	"github.com/hubwalk/hubwalk/internal/index"
	"github.com/hubwalk/hubwalk/internal/model"
	"github.com/hubwalk/hubwalk/internal/search"
)

// sieve picks out the few connections of a minute that can matter, from their stops alone: they leave a
// stop that has been reached, for one at which they are not too late.
type sieve struct {
	calls    []index.Call
	earliest []model.Seconds // per stop: when it is reached
	latest   []model.Seconds // per stop: after this a traveller there is of no use

	boarding, mostChange model.Seconds // the most time that it takes to board, and the longest change of a stop's own
	end, early           model.Seconds // of the minute; and the time by which all of its vehicles can be boarded
}

// reset starts a query.
func (s *sieve) reset(q *search.Query, earliest, latest []model.Seconds) {
	if s.calls == nil {
		s.calls = q.Timetable.Calls.Items
		for _, change := range q.Timetable.Change {
			s.mostChange = max(s.mostChange, change)
		}
	}
	s.earliest, s.latest, s.boarding = earliest, latest, q.Slack+max(q.Change, s.mostChange)
}

// turnTo sets the minute, by its start. Being late at a stop is harmless to a passenger who stays
// aboard, up to the time that it would have taken to board there.
func (s *sieve) turnTo(start model.Seconds) { s.end, s.early = start+index.Minute, start-s.boarding-1 }

// nextPortable returns the first connection that passes from i on, in steps of 1 or -1, or an index outside the list.
// One with a boarding rule always passes: a passenger may go through unseen, or be unable to get on later.
func nextPortable(s *sieve, list []index.Connection, i, step int) int {
	for ; 0 <= i && i < len(list); i += step {
		from, to := s.calls[list[i].Call()], s.calls[list[i].Call()+1]
		if from&index.NoAlighting|to&index.NoBoarding != 0 || (s.earliest[from.Stop()]-s.end)&(s.early-s.latest[to.Stop()]) < 0 {
			break
		}
	}
	return i
}
