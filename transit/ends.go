package transit

import (
	"cmp"
	"errors"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
)

// endLegs say how the first and the last leg may be made.
type endLegs struct {
	first, last endLeg
	cycling     *streetProfile // nil unless one of them may be cycled
	park        model.Seconds
}

// endLeg says how one of them may.
type endLeg struct {
	mayCycle bool
	most     model.Seconds // inclusive, or model.Never
}

var usualLeg = endLeg{most: model.Never}

func (n *Network) endLegsOf(o *Options) (legs endLegs, err error) {
	err = cmp.Or(
		checkMode("first", o.FirstLeg), checkMode("last", o.LastLeg), checkDuration("time to park", o.ParkTime),
		checkLimit("longest first leg", o.MaxFirstLeg), checkLimit("longest last leg", o.MaxLastLeg),
	)
	own := o.Traveller != Bicycle // or else every leg is cycled anyway
	legs = endLegs{
		first: endLeg{own && o.FirstLeg == ModeBicycle, limitOf(o.MaxFirstLeg)},
		last:  endLeg{own && o.LastLeg == ModeBicycle, limitOf(o.MaxLastLeg)},
		park:  ceil(o.ParkTime),
	}
	switch {
	case err != nil, !legs.first.mayCycle && !legs.last.mayCycle:
	case o.Traveller == Wheelchair:
		err = invalid("a journey by wheelchair has no leg by bicycle")
	default:
		legs.cycling, err = n.profileFor(Bicycle)
	}
	return legs, err
}

func checkMode(which string, mode Mode) error {
	if mode != "" && mode != ModeWalk && mode != ModeBicycle {
		return invalid("the %s leg cannot be made by %.60q: use %s or %s", which, mode, ModeWalk, ModeBicycle)
	}
	return nil
}

// apart reports whether the first or the last leg is not the walk that one could take between rides.
func (l *endLegs) apart() bool { return l.first != usualLeg || l.last != usualLeg }

// mostDirect is the limit on the journey of no rides.
func (l *endLegs) mostDirect() model.Seconds { return max(l.first.most, l.last.most) }

// means is a way to get along the streets, with the query's places on its graph.
type means struct {
	mode     Mode
	planner  *access.Planner
	from, to access.End
}

// bicycle is the means of the legs that are cycled while the others are walked.
type bicycle struct {
	means
	hasFrom, hasTo bool // whether those places are on its graph

	// These are the times of the legs that are quicker so than on foot, with parking, and model.Never for the others.
	// A list is empty if no such leg is cycled.
	access, egress []model.Seconds
	direct         model.Seconds
}

// locateCycled finds a place on the bicycle's graph, if the query has a bicycle. One that is far from it is walked to.
func (s *searcher) locateCycled(p Place) (_ access.Place, found bool, err error) {
	if s.cycling == nil {
		return access.Place{}, false, nil
	}
	place, err := s.locateOn(s.cycling.walking, p)
	if _, far := errors.AsType[*FarError](err); far {
		return place, false, nil
	}
	return place, err == nil, err
}

// setOrigin places the origin for each means of the query.
func (s *searcher) setOrigin(p Place) error {
	from, err := s.locateOn(s.profile.walking, p)
	if err != nil {
		return err
	}
	s.planner.From(&s.from, from)
	if from, s.bicycle.hasFrom, err = s.locateCycled(p); s.bicycle.hasFrom {
		s.bicycle.planner.From(&s.bicycle.from, from)
	}
	return err
}

// setDestination does the same for the destination.
func (s *searcher) setDestination(p Place) error {
	to, err := s.locateOn(s.profile.walking, p)
	if err != nil {
		return err
	}
	s.planner.To(&s.to, to)
	if to, s.bicycle.hasTo, err = s.locateCycled(p); s.bicycle.hasTo {
		s.bicycle.planner.To(&s.bicycle.to, to)
	}
	return err
}

// directLeg returns the time of the journey of no rides, or model.Never. Whoever cycles all the way parks at no stop.
func (s *searcher) directLeg() model.Seconds {
	b, time := &s.bicycle, s.planner.Direct(&s.from, &s.to, s.restricted)
	b.direct = model.Never
	if b.hasFrom && b.hasTo {
		if cycled := b.planner.Direct(&b.from, &b.to, false); cycled < time {
			b.direct, time = cycled, cycled
		}
	}
	if time > s.mostDirect() {
		return model.Never
	}
	return time
}

// firstLegs returns the times from the origin to each stop, in the memory of old. Those of bound or more may be given as longer.
func (s *searcher) firstLegs(old []model.Seconds, bound model.Seconds) []model.Seconds {
	b, bound := &s.bicycle, min(bound, s.first.most+1)
	b.access = b.access[:0]
	if s.first.mayCycle && b.hasFrom {
		b.access = b.planner.Access(b.access, &b.from, false, bound)
	}
	return s.combine(s.planner.Access(old, &s.from, s.restricted, bound), b.access, s.first)
}

// lastLegs is firstLegs for the times from each stop to the destination.
func (s *searcher) lastLegs(old []model.Seconds, bound model.Seconds) []model.Seconds {
	b, bound := &s.bicycle, min(bound, s.last.most+1)
	b.egress = b.egress[:0]
	if s.last.mayCycle && b.hasTo {
		b.egress = b.planner.Egress(b.egress, &b.to, false, bound)
	}
	return s.combine(s.planner.Egress(old, &s.to, s.restricted, bound), b.egress, s.last)
}

// combine lowers the times on foot to those by bicycle, and drops the legs that are too long.
// It leaves in cycled only the legs that are quicker so.
func (l *endLegs) combine(times, cycled []model.Seconds, leg endLeg) []model.Seconds {
	for stop, time := range cycled {
		cycled[stop] = model.Never
		if time += l.park; time < times[stop] {
			times[stop], cycled[stop] = time, time
		}
	}
	for stop := 0; leg.most < model.Never && stop < len(times); stop++ {
		if times[stop] > leg.most {
			times[stop] = model.Never
		}
	}
	return times
}

// meansAt returns that of the first or the last leg at a stop, given the legs that are cycled.
func (s *searcher) meansAt(cycled []model.Seconds, stop model.StopID) *means {
	if len(cycled) == 0 {
		return &s.means
	}
	return s.meansOf(cycled[stop])
}

func (s *searcher) meansOf(cycled model.Seconds) *means {
	if cycled < model.Never {
		return &s.bicycle.means
	}
	return &s.means
}

// targetOf describes an end of the query for the lower bounds, which know no faster way along the streets than the walks.
func targetOf(end *access.End, cycled []model.Seconds) lowerbound.Target {
	return lowerbound.Target{Stops: end.Stops, Label: end.Hubs(), Faster: cycled}
}
