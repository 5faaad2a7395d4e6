package index

import (
	"cmp"
	"iter"
	"sort"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Party is whom one end of a rule is about: Anyone, a line (positive) or a trip (negative).
// A line or a trip is several parties if the rules about it differ from day to day.
type Party int32

// Anyone is the party of an end that names no line and no trip.
const Anyone Party = 0

// Unnamed marks the party of a line in a rule that does not name it. A row for some days that names nobody
// is stored as a rule for each line at its stop, and must not outrank other rows for that.
const Unnamed Party = 1 << 30

// LineParty returns the party of a line. That of model.NoLine is Anyone.
func LineParty(line model.LineID) Party { return Party(line + 1) }

// Identity is a trip as the rules see it. A part that no rule names is Anyone.
type Identity struct{ Line, Trip Party }

// Is reports whether a rule about a party is about this trip.
func (i Identity) Is(p Party) bool { return p == Anyone || p&^Unnamed == i.Line || p == i.Trip }

// Site is a stop, or the number of stops plus a station.
type Site int32

// NoSite is the Station of a stop whose station no rule names.
const NoSite Site = -1

// Constraint is what a rule says of a change: the seconds that it takes, Usual or Banned.
type Constraint model.Seconds

const (
	// Usual leaves a change to the walk and the change time.
	Usual Constraint = -1
	// Banned forbids it.
	Banned = Constraint(model.Never)
)

// States reports whether the constraint is a time.
func (r Constraint) States() bool { return r != Usual && r != Banned }

// strictness puts the usual change, which may take some time, between no time and a second.
func (r Constraint) strictness() int {
	if r == Usual {
		return 1
	}
	return 2 * int(r)
}

// Rule is a row of transfers.txt, seen from one of its ends.
type Rule struct {
	Own, Other Party
	Site       Site // of the other end
	Constraint Constraint
}

// RuleSide holds the rules by one of their ends.
type RuleSide struct {
	Rules model.Lists[Rule] // per site, in order of Own
	// Linger is, per stop, for how long after one vehicle another may still matter there: the longest that a
	// rule takes from the stop to itself. It is model.Never where this end of a rule names a line or a trip.
	Linger     []model.Seconds
	RuleSlacks []RuleSlack             // per stop, or none
	StaySeated model.Lists[StaySeated] // per route, in order of Run; no lists if no runs are joined
}

// Rules are the operators' rules for changing. The zero value has none.
type Rules struct {
	Alighting, Boarding RuleSide // by the ride that ends, and by the one that starts

	Station    []Site                    // per stop; empty if there are no rules but stay-seated transfers
	Stops      model.Lists[model.StopID] // per site
	Identities []Identity                // per trip; empty if no rule names a line or a trip
}

// Any reports whether there is a rule for changing from one vehicle to another.
func (r *Rules) Any() bool { return len(r.Station) > 0 }

// Named reports whether some rule names a line or a trip.
func (r *Rules) Named() bool { return len(r.Identities) > 0 }

// Identity returns a trip's.
func (r *Rules) Identity(trip TripID) Identity {
	if int(trip) < len(r.Identities) {
		return r.Identities[trip]
	}
	return Identity{}
}

// Identity returns that of a run's trip.
func (t *Timetable) Identity(route RouteID, run int) Identity {
	if !t.Rules.Named() {
		return Identity{}
	}
	trip, _ := t.Trip(route, run)
	return t.Rules.Identity(trip)
}

// Has reports whether a side has a rule at a stop or at its station.
func (r *Rules) Has(side *RuleSide, stop model.StopID) bool {
	return r.Any() && (len(side.Rules.At(int(stop))) > 0 || r.Station[stop] != NoSite && len(side.Rules.At(int(r.Station[stop]))) > 0)
}

// At yields the rules of a side whose own end matches a trip at a stop, each with the site that it names there.
func (r *Rules) At(side *RuleSide, stop model.StopID, who Identity) iter.Seq2[*Rule, Site] {
	return func(yield func(*Rule, Site) bool) {
		if !r.Any() {
			return
		}
		for _, site := range [...]Site{Site(stop), r.Station[stop]} {
			if site == NoSite {
				return
			}
			rules := side.Rules.At(int(site))
			for i := 0; i < len(rules); i++ {
				if !who.Is(rules[i].Own) {
					i += skip(rules[i:], who) - 1
				} else if !yield(&rules[i], site) {
					return
				}
			}
		}
	}
}

// skip returns how many rules at the start of a list are about others. A station may have thousands for single trips.
func skip(rules []Rule, who Identity) int {
	for _, party := range [...]Party{who.Trip, Anyone, who.Line, who.Line | Unnamed} {
		if party > rules[0].Own {
			return sort.Search(len(rules), func(i int) bool { return rules[i].Own >= party })
		}
	}
	return len(rules)
}

// Stated yields the times that a side's rules state from a stop, for whichever trips, and the stops that they lead to.
func (r *Rules) Stated(side *RuleSide, stop model.StopID) iter.Seq2[model.StopID, model.Seconds] {
	return func(yield func(model.StopID, model.Seconds) bool) {
		for _, site := range [...]Site{Site(stop), r.Station[stop]} {
			if site == NoSite {
				return
			}
			for _, rule := range side.Rules.At(int(site)) {
				for _, to := range r.Stops.At(int(rule.Site)) {
					if rule.Constraint.States() && !yield(to, model.Seconds(rule.Constraint)) {
						return
					}
				}
			}
		}
	}
}

// Covers reports whether a site is a stop or its station.
func (r *Rules) Covers(site Site, stop model.StopID) bool {
	return site == Site(stop) || site == r.Station[stop]
}

// Decide returns the constraint on a change between a trip at a stop, which is on the given side, and another.
// The most specific rule wins, then that with fewer stations, then the strictest.
func (r *Rules) Decide(side *RuleSide, stop model.StopID, who Identity, otherStop model.StopID, other Identity) Constraint {
	constraint, rank := Usual, -1
	for rule, site := range r.At(side, stop, who) {
		if !r.Covers(rule.Site, otherStop) || !other.Is(rule.Other) {
			continue
		}
		n := 3*(rule.Own.specificity()+rule.Other.specificity()) + count(site == Site(stop)) + count(rule.Site == Site(otherStop))
		if cmp.Or(cmp.Compare(n, rank), cmp.Compare(rule.Constraint.strictness(), constraint.strictness())) > 0 {
			constraint, rank = rule.Constraint, n
		}
	}
	return constraint
}

// specificity adds up to the order of the GTFS reference, in which one trip goes before two lines.
func (p Party) specificity() int { return 3*count(p < Anyone) + count(Anyone < p && p < Unnamed) }

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
