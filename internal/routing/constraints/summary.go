package constraints

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Traits are what sets a stop apart from those of the paper, for one search.
type Traits uint8

const (
	// Recorded means that the search must report its arrivals by vehicle at the stop.
	Recorded Traits = 1 << iota
	// Constrained means that it must ask before it gets on a vehicle there after another.
	Constrained
	// NoThroughWalk means that an arrival by vehicle must walk on even if someone has walked to the stop earlier.
	NoThroughWalk
	// StatesTime means that a rule from the stop states a time, which may be less than any change takes.
	StatesTime
	// NamesRuns means that a rule from the stop may allow a later run what it denies an earlier one.
	NamesRuns
	// Watched marks the few stops that a lenient search records, so that none of its quick tests passes over them.
	Watched
)

// Has reports whether some of the given traits are among these.
func (t Traits) Has(some Traits) bool { return t&some != 0 }

// mostTrusted is the most by which the rules after an arrival may outlast the walks, for that arrival to be trusted
// (rounds.go). It changes only the speed.
const mostTrusted model.Seconds = 120

// stopRules sums up the rules of one side at one stop.
type stopRules struct {
	index.RuleSlack               // model.Never where it is not known
	stay            model.Seconds // the longest that a rule for all vehicles takes from the stop to itself
	longest         model.Seconds // the longest that any rule takes, which is model.Never for a ban
	parties         uint32        // the bits of the lines and trips that this end of a rule names
	constrained     bool
	states          bool // whether a rule states a time
	names           bool // whether this end of a rule names a line or a trip
	stations        bool // whether either end of a rule is a station
}

// partyBit gives each line and each trip one of 32 bits, so that most vehicles are known to be unnamed without a look at the rules.
func partyBit(p index.Party) uint32 {
	if p == index.Anyone {
		return 0
	}
	return 1 << (uint32(p) % 32) // which index.Unnamed does not change
}

// side sums up the rules by one of their ends.
type side struct {
	*index.RuleSide
	stops   []stopRules
	special []model.StopID // where riding there may pay although a walk is sooner
	trusted model.Seconds  // the most that a rule after a trusted arrival costs
}

// direction is what a search in one direction needs.
type direction struct {
	off, on         *side
	strict, lenient []Traits // per stop
}

type summary struct{ forward, backward direction }

func (r *Rules) summarize(slack bool) *summary {
	stops := hublist.Padded(r.walks.Labels.Out.Hubs.Len())
	// Transfers chain through any stop, so they may lead where a first walk along the streets could not go on.
	ends := slices.Repeat([]bool{r.walks.KeepArrivals || r.walks.Restricted && len(r.walks.NoThroughWalk) > 0}, stops)
	for _, stop := range r.walks.NoThroughWalk {
		ends[stop] = true
	}
	alighting, boarding := r.sumUp(&r.rules.Alighting, ends, slack), r.sumUp(&r.rules.Boarding, ends, slack)
	return &summary{r.direction(alighting, boarding, ends), r.direction(boarding, alighting, ends)}
}

// Active reports whether there is anything to keep: a rule, or a stop that walks may not pass.
func (r *Rules) Active() bool {
	return r.rules.Any() || len(r.walks.NoThroughWalk) > 0 || r.walks.KeepArrivals
}

func (r *Rules) direction(off, on *side, ends []bool) direction {
	if !r.Active() {
		return direction{off: off, on: on}
	}
	d := direction{off, on, make([]Traits, len(ends)), make([]Traits, len(ends))}
	when := func(condition bool, t Traits) Traits {
		if condition {
			return t
		}
		return 0
	}
	for stop, end := range ends {
		from, to := &off.stops[stop], &on.stops[stop]
		common := when(end, NoThroughWalk) | when(from.states, StatesTime) | when(from.names, NamesRuns)
		d.strict[stop] = common | Recorded | when(to.constrained, Constrained)
		d.lenient[stop] = common | when(end || from.states || to.states, Recorded|Watched) | when(to.states, Constrained)
	}
	return d
}

func (r *Rules) sumUp(rules *index.RuleSide, ends []bool, slack bool) *side {
	s := &side{RuleSide: rules}
	if !r.Active() {
		return s
	}
	s.stops = make([]stopRules, len(ends))
	for site := range index.Site(rules.Rules.Len()) {
		r.addSite(s, site)
	}
	var costs []model.Seconds
	for stop := range s.stops {
		at := &s.stops[stop]
		if at.constrained {
			at.RuleSlack = index.RuleSlack{Saves: model.Never, Costs: model.Never}
			if slack && !at.stations && len(rules.RuleSlacks) > 0 {
				at.RuleSlack = rules.RuleSlacks[stop]
			}
		}
		if ends[stop] {
			at.Saves = model.Never
		} else if !at.states {
			at.Saves = 0
		}
		if at.constrained && at.Costs <= mostTrusted {
			costs = append(costs, at.Costs)
		}
		if ends[stop] || at.states {
			s.special = append(s.special, model.StopID(stop))
		}
	}
	// Trusting the last few stops would delay the walks from all others.
	slices.Sort(costs)
	if len(costs) > 0 {
		s.trusted = costs[len(costs)*19/20]
	}
	return s
}

// addSite adds the rules of a stop, or of a station to each of its stops.
func (r *Rules) addSite(s *side, site index.Site) {
	rules, stops := s.Rules.At(int(site)), index.Site(len(r.rules.Station))
	if len(rules) == 0 {
		return
	}
	var states, stations bool
	var parties uint32
	var longest model.Seconds
	stay := map[index.Site]model.Seconds{} // by the other end
	for _, rule := range rules {
		states, parties, stations = states || rule.Constraint.States(), parties|partyBit(rule.Own), stations || max(site, rule.Site) >= stops
		longest = max(longest, model.Seconds(rule.Constraint))
		if rule.Own == index.Anyone && (rule.Site == site || max(site, rule.Site) >= stops) {
			stay[rule.Site] = max(stay[rule.Site], model.Seconds(rule.Constraint))
		}
	}
	for _, stop := range r.rules.Stops.At(int(site)) {
		at := &s.stops[stop]
		at.parties |= parties
		at.longest = max(at.longest, longest)
		at.constrained, at.states, at.names, at.stations = true, at.states || states, at.parties != 0, at.stations || stations
		at.stay = max(at.stay, stay[index.Site(stop)], stay[r.rules.Station[stop]])
	}
}
