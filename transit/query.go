package transit

import (
	"cmp"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/plan"
)

// Algorithm says which journeys are wanted.
type Algorithm string

const (
	// Raptor is HLRaptor: the Pareto set over arrival and number of rides. It is the default.
	Raptor Algorithm = "raptor"
	// CSA is HLCSA: one journey with the earliest arrival.
	CSA Algorithm = "csa"
	// McRaptor is HLmcRaptor: the Pareto set over arrival, number of rides and walking time.
	McRaptor Algorithm = "mc"
	// ProfileRaptor is HLprRaptor: each journey with a ride that leaves within the query's Range, is faster
	// than walking all the way, and is not beaten by one that leaves no earlier and arrives no later.
	ProfileRaptor Algorithm = "profile-raptor"
	// ProfileCSA is HLprCSA. It finds the same departures and arrivals as ProfileRaptor.
	ProfileCSA Algorithm = "profile-csa"
	// Plan is what a person wants to see: up to Count journeys, in order of cost. The cost of a journey is the time
	// from At to its other end, plus the penalties of Options. The first has the least cost of all and, of those
	// with its arrival, rides and walk, leaves last. The others are those that one would weigh against it.
	Plan Algorithm = "plan"
	// Walk is the journey on foot all the way. It needs no time, and accepts any.
	Walk Algorithm = "walk"
)

// Walking says where a traveller may walk between stops.
type Walking string

const (
	// Unrestricted allows any walk along the streets. It is the default.
	Unrestricted Walking = "unrestricted"
	// Restricted allows only the transfer graph. Walks from and to a point stay unrestricted.
	Restricted Walking = "restricted"
)

// The limits of a query.
const (
	// MaxRange is the longest Range.
	MaxRange = 24 * time.Hour
	// MaxDuration is the longest of any other duration.
	MaxDuration = 7 * 24 * time.Hour
)

// Options are the rules of travel. Start from DefaultOptions, since a zero time means zero.
type Options struct {
	Walking Walking
	// BoardSlack is the time to be at a stop before every departure.
	BoardSlack time.Duration
	// ChangeTime is added to that at every boarding but the first, unless the feed states one for the stop.
	ChangeTime time.Duration
	// MaxDuration is the most time between the query's At and the other end of a journey, up to 7 days.
	// Zero means 24 hours.
	MaxDuration time.Duration
	// Paths gives each leg its Path, Distance and Calls, which can take longer than the search.
	Paths bool

	// WalkPenalty is what a second on foot adds to the cost of a Plan's journey, on top of the second itself.
	WalkPenalty float64 `json:"-"`
	// ChangePenalty is what each change of vehicle adds.
	ChangePenalty time.Duration `json:"-"`

	// Traveller is OnFoot if it is empty. For Wheelchair, a change time that the feed states is only a least time.
	Traveller Traveller `json:"-"`
	// Vehicles, if set, allows only these, by the names of Line.Vehicle, as in "bus,tram".
	Vehicles string `json:"-"`
	// AvoidLines lists the IDs of lines not to ride, with commas between them. One with a comma goes in double quotes.
	AvoidLines string `json:"-"`
	// MaxRides is the most rides of a journey: zero for any number, and None for none. The two CSAs refuse it.
	MaxRides int `json:"-"`
	// MaxWalk is the most time on foot in all: zero for any, and None for none. Only McRaptor and Plan take it.
	MaxWalk time.Duration `json:"-"`
	// IgnoreLive searches the timetable as it was built, whatever Network.Update has been given.
	IgnoreLive bool `json:"-"`
}

// DefaultOptions returns unrestricted walking, no slack, a change time of 60 s, 24 hours, paths,
// and penalties of 1 for walking and 5 minutes for a change.
func DefaultOptions() Options {
	return Options{
		Walking: Unrestricted, ChangeTime: time.Minute, MaxDuration: 24 * time.Hour, Paths: true,
		WalkPenalty: 1, ChangePenalty: 5 * time.Minute,
	}
}

var defaultOptions = DefaultOptions()

// Query asks for journeys. Times are whole seconds, and fractions are rounded to the safe side.
type Query struct {
	From, To Place
	// At is the earliest departure or, with ArriveBy, the latest arrival. Only Walk accepts the zero time.
	At time.Time
	// ArriveBy searches backward in time, for late departures in place of early arrivals.
	// The profile algorithms do not take it.
	ArriveBy  bool
	Algorithm Algorithm
	// Range is, for the profile algorithms, how long after At a journey may leave. It is at most 24 hours.
	// Zero asks for the journeys that leave at that very second.
	Range time.Duration
	// Count is the most journeys that a Plan lists, up to MaxCount. Zero means 3.
	Count int `json:"-"`
	// Options are DefaultOptions if nil.
	Options *Options
}

// rules is a query's settings, checked and in the timetable's units.
type rules struct {
	algorithm            Algorithm
	backward, restricted bool
	paths, calls         bool
	at, within           model.Seconds
	slack, change, limit model.Seconds
	wish                 plan.Wish
	limits
	wheelchair bool
	walking    *index.Walking // the traveller's
	timetable  timetable
}

// IsProfile reports whether the algorithm searches over a range of departures.
func (a Algorithm) IsProfile() bool { return a == ProfileRaptor || a == ProfileCSA }

func floor(d time.Duration) model.Seconds { return model.Seconds(d / time.Second) }
func ceil(d time.Duration) model.Seconds  { return floor(d + time.Second - 1) }

func (n *Network) rules(q *Query) (r rules, err error) {
	o := cmp.Or(q.Options, &defaultOptions)
	if err := q.check(o); err != nil {
		return rules{}, err
	}
	wish, err := q.wish(o)
	if err != nil {
		return rules{}, err
	}
	r = rules{
		algorithm: cmp.Or(q.Algorithm, Raptor), backward: q.ArriveBy, restricted: o.Walking == Restricted,
		paths: o.Paths && n.info.HasStreets, calls: o.Paths, within: floor(q.Range), slack: ceil(o.BoardSlack), change: ceil(o.ChangeTime),
		limit: floor(cmp.Or(o.MaxDuration, 24*time.Hour)) + 1, wish: wish, limits: limitsOf(o), wheelchair: o.Traveller == Wheelchair,
	}
	if r.walking, err = n.walkingFor(o.Traveller); err != nil {
		return rules{}, err
	}
	if r.timetable, err = n.timetableFor(o); err != nil {
		return rules{}, err
	}
	if r.algorithm == ProfileCSA && r.timetable.view != nil {
		r.algorithm = ProfileRaptor // a view has no connections, and the two find the same
	}
	if r.algorithm == Walk {
		return r, nil // its time only dates the answer
	}
	// Whole seconds will do for this, since the artifact's dates start and end on one.
	elapsed := q.At.Unix() - n.index.Meta.Epoch
	if elapsed < 0 || elapsed >= int64(n.index.Meta.End) {
		return rules{}, n.info.dateError(q.At)
	}
	if r.at = model.Seconds(elapsed); r.backward {
		// The artifact lacks the trips for leaving before its first date.
		r.limit = min(r.limit, r.at+1)
	} else if q.At.Nanosecond() > 0 {
		r.at++
	}
	return r, nil
}

func (q *Query) check(o *Options) error {
	switch a := q.Algorithm; {
	case a != "" && a != Raptor && a != CSA && a != McRaptor && a != Walk && a != Plan && !a.IsProfile():
		return invalid("unknown algorithm %q: use plan, raptor, csa, mc, profile-raptor, profile-csa or walk", a)
	case a.IsProfile() && q.ArriveBy:
		return invalid("a profile is over departures, and cannot arrive by a time")
	case a.IsProfile() && (q.Range < 0 || q.Range > MaxRange):
		return invalid("the range is %v, and must be from 0 to %v", q.Range, MaxRange)
	}
	if err := o.check(); err != nil {
		return err
	}
	return o.checkLimits(q.Algorithm)
}

func (o *Options) check() error {
	if o.Walking != "" && o.Walking != Unrestricted && o.Walking != Restricted {
		return invalid("unknown walking %q: use unrestricted or restricted", o.Walking)
	}
	if err := checkDuration("board slack", o.BoardSlack); err != nil {
		return err
	}
	if err := checkDuration("change time", o.ChangeTime); err != nil {
		return err
	}
	return checkDuration("maximum duration", o.MaxDuration)
}

func checkDuration(name string, d time.Duration) error {
	if d < 0 || d > MaxDuration {
		return invalid("the %s is %v, and must be from 0 to %v", name, d, MaxDuration)
	}
	return nil
}
