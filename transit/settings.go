package transit

import (
	"cmp"
	"time"

	"golang.org/x/text/language"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/engine"
	"github.com/hubwalk/hubwalk/internal/routing/plan"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// settings are a query's, checked and in the timetable's units.
type settings struct {
	engine               *engine.Engine
	backward, restricted bool
	paths, calls, steps  bool
	at, within           model.Seconds
	slack, change, limit model.Seconds
	wish                 plan.Wish
	limits
	endLegs
	languages []language.Tag
	profile   *streetProfile
	timetable timetable
}

func floor(d time.Duration) model.Seconds { return model.Seconds(d / time.Second) }
func ceil(d time.Duration) model.Seconds  { return floor(d + time.Second - 1) }

// settingsOf checks a query. Its search may set out up to some delay after the query's time.
func (n *Network) settingsOf(q *Query, delay model.Seconds) (s settings, err error) {
	o := cmp.Or(q.Options, &defaultOptions)
	s = settings{
		backward: q.ArriveBy, restricted: o.Walking == Restricted, paths: o.Paths && n.info.HasStreets, calls: o.Paths, steps: o.Steps,
		within: floor(q.Range), slack: ceil(o.BoardSlack), change: ceil(o.ChangeTime),
		limit: floor(cmp.Or(o.MaxDuration, 24*time.Hour)) + 1, limits: limitsOf(o),
	}
	if s.engine, err = q.check(o); err != nil {
		return settings{}, err
	}
	if s.wish, err = q.wish(o); err != nil {
		return settings{}, err
	}
	if s.profile, err = n.profileOf(o); err != nil {
		return settings{}, err
	}
	if s.languages, err = languagesOf(o.Language); err != nil {
		return settings{}, err
	}
	if s.endLegs, err = n.endLegsOf(o); err != nil {
		return settings{}, err
	}
	var outside error
	if !s.engine.Walks { // or else its time only dates the answer
		outside = s.setTime(n, q.At)
	}
	period := s.period(delay)
	if s.timetable, err = n.timetableDuring(o, period.First, period.Last); err != nil {
		return settings{}, err
	}
	return s, outside
}

func (s *settings) setTime(n *Network, at time.Time) error {
	// Whole seconds will do for this, since the artifact's dates start and end on one.
	elapsed := at.Unix() - n.index.Meta.Epoch
	if elapsed < 0 || elapsed >= int64(n.index.Meta.End) {
		return n.info.dateError(at)
	}
	s.at = model.Seconds(elapsed)
	if s.backward {
		s.limit = min(s.limit, s.at+1) // the artifact lacks the trips for leaving before its first date
	} else if at.Nanosecond() > 0 {
		s.at++
	}
	return nil
}

// period returns when the search may ride, if it sets out up to some delay after its time.
func (s *settings) period(delay model.Seconds) view.Period {
	if s.backward {
		return view.Period{First: s.at - delay - s.limit, Last: s.at}
	}
	return view.Period{First: s.at, Last: s.at + delay + s.limit}
}

// check returns the engine of a query, if that can honour it.
func (q *Query) check(o *Options) (*engine.Engine, error) {
	e := engine.Named(string(cmp.Or(q.Algorithm, Raptor)))
	switch {
	case e == nil:
		return nil, invalid("unknown algorithm %q: use plan, raptor, csa, mc, profile-raptor, profile-csa or walk", q.Algorithm)
	case q.ArriveBy && !e.Backward:
		return nil, invalid("a profile is over departures, and cannot arrive by a time")
	case e.Range && (q.Range < 0 || q.Range > MaxRange):
		return nil, invalid("the range is %v, and must be from 0 to %v", q.Range, MaxRange)
	}
	return e, cmp.Or(o.check(), o.checkLimits(e))
}

func (o *Options) check() error {
	if o.Walking != "" && o.Walking != Unrestricted && o.Walking != Restricted {
		return invalid("unknown walking %q: use unrestricted or restricted", o.Walking)
	}
	return cmp.Or(checkDuration("board slack", o.BoardSlack), checkDuration("change time", o.ChangeTime), checkDuration("maximum duration", o.MaxDuration))
}

func checkDuration(name string, d time.Duration) error {
	if d < 0 || d > MaxDuration {
		return invalid("the %s is %v, and must be from 0 to %v", name, d, MaxDuration)
	}
	return nil
}
