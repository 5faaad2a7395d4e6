package index

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Copies ties together the runs of the timetable that are one vehicle to a rider. No search reads it.
//
// A search knows only bans per call, and staying seated from the end of a run into the start of another. So a trip
// with local zones has a copy for each zone, with other bans, and one that splits on its way has a copy that ends
// there. Those copies are its parts. A run that an earlier feed has too is a copy at which everything is banned: it
// is kept so that the live updates of its own feed find it.
type Copies struct {
	TripCopy narrow.Ints // per trip: its place in Trips plus 1, or 0 if it is as its feed has it
	Trips    []Copy
	Bans     model.Lists[CopyBans] // for each of Trips, one per call

	RunGroup narrow.Ints        // per run of all routes: its list in Groups plus 1, or 0
	Groups   model.Lists[RunID] // the runs of one vehicle; the first is whole, and of the first feed that has it

	// SameStops has no lists, or one per stop: the stops of other feeds at which its runs can be boarded instead.
	SameStops model.Lists[model.StopID]
}

// Copy says which calls of a trip of the feed a trip of the timetable makes.
type Copy struct {
	Of    TripID // the whole trip, which may be this one
	First int32  // the position there of its first call
}

// CopyBans holds the bans that the feed states at a call, and above them those that a copy adds.
type CopyBans uint8

const allBans = NoBoarding | NoAlighting

// NewCopyBans packs the bans of a call.
func NewCopyBans(stated, added Call) CopyBans { return CopyBans(stated&allBans | added&allBans<<2) }

func (b CopyBans) stated() Call { return Call(b) & allBans }
func (b CopyBans) added() Call  { return Call(b>>2) & allBans }

func (c *Copies) copyOf(trip TripID) (Copy, []CopyBans) {
	if i := ofTrip(c.TripCopy, trip); i > 0 {
		return c.Trips[i-1], c.Bans.At(i - 1)
	}
	return Copy{Of: trip}, nil
}

// Original returns the whole trip of which a trip is a part, or else the trip itself.
func (c *Copies) Original(trip TripID) TripID {
	record, _ := c.copyOf(trip)
	return record.Of
}

// IsPart reports whether a trip is made from another with the same id.
func (c *Copies) IsPart(trip TripID) bool { return c.Original(trip) != trip }

// First returns the position of a trip's first call in its Original.
func (c *Copies) First(trip TripID) int {
	record, _ := c.copyOf(trip)
	return int(record.First)
}

// Stated returns a call of a trip without the bans that it has only for being a copy.
func (c *Copies) Stated(trip TripID, position int, call Call) Call {
	if _, bans := c.copyOf(trip); position < len(bans) {
		call &^= bans[position].added() &^ bans[position].stated()
	}
	return call
}

// SameAs returns the stops of other feeds at which the runs of a stop can be boarded instead.
func (c *Copies) SameAs(stop model.StopID) []model.StopID {
	if c.SameStops.Len() == 0 {
		return nil
	}
	return c.SameStops.At(int(stop))
}

// SameVehicle returns all runs of a run's vehicle, the principal first, or none if the run is alone.
func (n *Network) SameVehicle(run RunID) []RunID {
	c := &n.Copies
	if len(c.RunGroup) == 0 {
		return nil
	}
	if group := c.RunGroup.At(n.Timetable.Runs.Start(int(run.Route)) + int(run.Run)); group > 0 {
		return c.Groups.At(int(group - 1))
	}
	return nil
}

// Principal returns the run that stands for a run's vehicle. It makes all the calls.
func (n *Network) Principal(run RunID) RunID {
	if group := n.SameVehicle(run); len(group) > 0 {
		return group[0]
	}
	return run
}

func (n *Network) copyOfRun(run RunID) (Copy, []CopyBans) {
	trip, _ := n.Timetable.Trip(run.Route, int(run.Run))
	return n.Copies.copyOf(trip)
}

// StatedCalls returns a run's calls in a new slice, with only the bans that its feed states.
func (n *Network) StatedCalls(run RunID) []Call {
	calls := slices.Clone(n.Timetable.Calls.At(int(run.Route)))
	_, bans := n.copyOfRun(run)
	for i, b := range bans {
		calls[i] = calls[i]&^allBans | b.stated()
	}
	return calls
}

// CopyCalls returns the calls of one run of a vehicle, after the StatedCalls of a whole run of it have been changed.
// skipped holds the positions at which the vehicle no longer halts.
func (n *Network) CopyCalls(whole RunID, changed []Call, skipped []int, to RunID) []Call {
	if len(changed) == 0 {
		return nil
	}
	stated, calls := n.StatedCalls(whole), slices.Clone(n.Timetable.Calls.At(int(to.Route)))
	record, bans := n.copyOfRun(to)
	for i := range calls {
		position := int(record.First) + i
		before, after := stated[position], changed[position]
		differs := (before ^ after) & allBans
		if slices.Contains(skipped, position) {
			differs = allBans
		}
		if before.Stop() != after.Stop() {
			differs |= ^allBans
		}
		if len(bans) > 0 {
			after |= bans[i].added()
		}
		calls[i] = calls[i]&^differs | after&differs
	}
	return calls
}

// Continuation says that at its call At, the riders of a vehicle may stay seated into the principal run Next,
// at that one's call NextAt.
type Continuation struct {
	At     int
	Next   RunID
	NextAt int
}

// Continuations returns those of a run's vehicle.
func (n *Network) Continuations(run RunID) (all []Continuation) {
	group := n.SameVehicle(run)
	if len(group) == 0 {
		group = []RunID{run}
	}
	for _, member := range group {
		for _, stay := range n.Timetable.Rules.Alighting.StaySeatedOf(member) {
			from, _ := n.copyOfRun(member)
			to, _ := n.copyOfRun(stay.Other)
			last := len(n.Timetable.Calls.At(int(member.Route))) - 1
			if c := (Continuation{int(from.First) + last, n.Principal(stay.Other), int(to.First)}); !slices.Contains(all, c) {
				all = append(all, c)
			}
		}
	}
	return all
}

// validCopies needs valid routes.
func (n *Network) validCopies() bool {
	c, t, m := &n.Copies, &n.Timetable, &n.Meta
	exists := func(r RunID) bool { return below(r.Route, m.Routes) && below(r.Run, len(t.Runs.At(int(r.Route)))) }
	inBounds := n.validPerTrip(c.TripCopy, len(c.Trips)+1) && c.Bans.Valid(len(c.Trips)) &&
		every(c.Trips, func(record Copy) bool { return below(record.Of, m.Trips) && below(record.First, MaxCalls) }) &&
		(len(c.RunGroup) == 0 || c.RunGroup.Holds(len(t.Runs.Items), c.Groups.Len()+1)) &&
		c.Groups.Valid(c.Groups.Len()) && every(c.Groups.Items, exists) &&
		(c.SameStops.Valid(0) || c.SameStops.Valid(m.Stops)) && every(c.SameStops.Items, func(s model.StopID) bool { return below(s, m.Stops) })
	return inBounds && every(c.Groups.Items, func(run RunID) bool {
		record, bans := n.copyOfRun(run)
		calls := len(t.Calls.At(int(run.Route)))
		return (len(bans) == 0 || len(bans) == calls) && int(record.First)+calls <= len(t.Calls.At(int(n.Principal(run).Route)))
	})
}
