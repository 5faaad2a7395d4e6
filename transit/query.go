package transit

import "time"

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
	// from At to its other end, plus the penalties of Options. The first has the least cost over all departures.
	// The others are those that one would weigh against it. Network.Plan also gives earlier and later pages.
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
	// MinWalkSpeed is the least Options.WalkSpeed.
	MinWalkSpeed = 2
	// MaxWalkSpeed is the greatest.
	MaxWalkSpeed = 7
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

	// Steps gives each leg on the streets its Steps. It needs Paths.
	Steps bool `json:"-"`
	// Language lists those in which alerts are wanted, as HTTP's Accept-Language does: "de" or "fr-CH,fr".
	Language string `json:"-"`

	// TravelPenalty is what a second between leaving and arriving adds to the cost of a Plan's journey, on top of the
	// second itself. It makes waiting at home better than waiting on the way.
	TravelPenalty float64 `json:"-"`
	// WalkPenalty is what a second on foot adds, on top of that.
	WalkPenalty float64 `json:"-"`
	// ChangePenalty is what each change of vehicle adds.
	ChangePenalty time.Duration `json:"-"`

	// Traveller is OnFoot if it is empty. For any other, a change time that the feed states is only a least time.
	Traveller Traveller `json:"-"`
	// WalkSpeed, in km/h, scales every walk, and no cycled leg. It is from MinWalkSpeed to MaxWalkSpeed, or zero for the
	// artifact's own. A walk may come out up to 2 s longer than its scaled time. For a slower walker too,
	// a stated change time is only a least time.
	WalkSpeed float64 `json:"-"`
	// FirstLeg and LastLeg, if ModeBicycle, let that leg be cycled where that is quicker than walking, and so the
	// journey of no rides. The artifact must have been built for the Bicycle.
	FirstLeg Mode `json:"-"`
	LastLeg  Mode `json:"-"`
	// ParkTime is what it takes to leave such a bicycle at a stop, or to fetch it. It is part of the cycled leg.
	ParkTime time.Duration `json:"-"`
	// MaxFirstLeg and MaxLastLeg limit those legs alone: zero for any time, and None for none. A journey of no rides
	// keeps to the greater of the two.
	MaxFirstLeg time.Duration `json:"-"`
	MaxLastLeg  time.Duration `json:"-"`
	// Vehicles, if set, allows only these, by the names of Line.Vehicle, as in "bus,tram", or by numbers of Line.Type.
	Vehicles string `json:"-"`
	// BicycleTrips allows only the trips that take bicycles, as the traveller Bicycle does.
	BicycleTrips bool `json:"-"`
	// AvoidLines lists the IDs of lines not to ride, with commas between them. One with a comma goes in double quotes.
	AvoidLines string `json:"-"`
	// MaxRides is the most rides of a journey: zero for any number, and None for none. The two CSAs refuse it.
	MaxRides int `json:"-"`
	// MaxWalk is the most time on foot in all: zero for any, and None for none. Only McRaptor and Plan take it.
	MaxWalk time.Duration `json:"-"`
	// IgnoreLive searches the timetable as it was built, whatever Network.Update has been given.
	IgnoreLive bool `json:"-"`
	// MaxMemory, unless it is zero, ends a search with ErrMemory before its labels take more than so many bytes.
	MaxMemory int `json:"-"`
}

// DefaultOptions returns unrestricted walking, no slack, a change time of 60 s, 24 hours, paths, 2 minutes to park,
// and penalties of 0.5 for travelling, 1 for walking and 5 minutes for a change.
func DefaultOptions() Options {
	return Options{
		Walking: Unrestricted, ChangeTime: time.Minute, MaxDuration: 24 * time.Hour, Paths: true, ParkTime: 2 * time.Minute,
		TravelPenalty: 0.5, WalkPenalty: 1, ChangePenalty: 5 * time.Minute,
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
	// RideOnly leaves the journey of no rides out of a Plan, and weighs the others as if there were none.
	RideOnly bool `json:"-"`
	// Options are DefaultOptions if nil.
	Options *Options
}

// IsProfile reports whether the algorithm searches over a range of departures.
func (a Algorithm) IsProfile() bool { return a == ProfileRaptor || a == ProfileCSA }
