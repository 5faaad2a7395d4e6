package raptor

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// RAPTOR learns a round's best arrival only when it happens on the right route, and prunes all before that with the
// last round's. The forecast tries the few routes that pass the target first, and sets the bound just above what it finds.

// nearTarget is the last walk that makes a call worth trying. It changes only the speed.
const nearTarget model.Seconds = 300

// lastCall is where a route comes nearest to the target.
type lastCall struct {
	route    index.RouteID
	position int
	lag      model.Seconds // from a run's start to the target, at the route's usual pace
}

type forecast struct {
	calls []lastCall
	near  lanes.Set       // scratch
	walks []model.Seconds // scratch
}

// reset finds the last calls of a query.
func (f *forecast) reset(q *search.Query, c *course) {
	_, finish := q.Ends()
	// A search with a margin goes on after its best arrival, and one block of stops is searched in less time.
	if f.calls = f.calls[:0]; q.Margin > 0 || len(finish) <= lanes.Width {
		return
	}
	f.near.Reset(len(finish))
	f.walks = search.Fill(f.walks, len(finish), nearTarget)
	lanes.Lower(f.near, f.walks, finish, q.ToGo().Stop, 0, model.Never)
	t := q.Timetable
	for stop := range f.near.All() {
		for _, v := range t.Visits.At(stop) {
			if call := t.Route(v.Route).First + index.CallID(v.Position); t.Calls.Items[call]&c.noOff == 0 {
				f.offer(lastCall{v.Route, int(v.Position), model.Seconds(c.step)*t.Guide.Pace[call] + finish[stop]})
			}
		}
	}
}

func (f *forecast) offer(call lastCall) {
	switch i := slices.IndexFunc(f.calls, func(old lastCall) bool { return old.route == call.route }); {
	case i < 0:
		f.calls = append(f.calls, call)
	case call.lag < f.calls[i].lag:
		f.calls[i] = call
	}
}

// foresee lowers the bound to a second after some arrival that the next round can make from the stops' times.
func (s *Search) foresee(times []model.Seconds) {
	c, q, ridden := &s.course, s.q, len(s.rounds) > 0
	if len(s.rounds) >= q.MaxRides {
		return
	}
	for _, last := range s.forecast.calls {
		c.open(last.route)
		on, start := c.bestBoarding(times, last.position)
		if start+last.lag >= s.bound {
			continue
		}
		stop := c.Calls[on].Stop()
		ready := times[stop] + q.SlackOn()
		if ridden && s.ledger.Strict && s.ledger.Governs(stop) {
			ready = s.unruled[stop] + s.ledger.Delay() + q.SlackOn()
		}
		if ridden && !q.Backward {
			ready += q.ChangeAt(stop)
		}
		if run := c.earliest(on, ready, len(c.Runs)); run < len(c.Runs) {
			arrival := c.time(c.line(run, false), last.position) + q.Slack - q.SlackOn() + s.finish[c.Calls[last.position].Stop()]
			s.lowerBound(min(s.bound, arrival+1))
		}
	}
}

// bestBoarding guesses the position before another at which one catches the earliest run, and when that starts.
func (c *course) bestBoarding(times []model.Seconds, before int) (best int, start model.Seconds) {
	calls, step, noOn := c.Calls, c.step, c.noOn
	pace := c.timetable.Guide.Pace[c.base:][:len(calls)]
	start = 2 * model.Never
	for position := c.first(); position != before; position += step {
		if t := times[calls[position].Stop()] - model.Seconds(step)*pace[position]; calls[position]&noOn == 0 && t < start {
			best, start = position, t
		}
	}
	return best, start
}
