package networktest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Ruled returns the network of a seed in the model Rider: that of Random, with trips that carry on from others,
// terminals, and rules of every kind. The rules are aimed at changes that the timetable allows or nearly allows.
func Ruled(seed uint64) *Network { return ruled(seed, func(*generator) {}) }

// FewRules is Ruled with so few that searches are lenient: none names a line or a trip, and most are bans.
func FewRules(seed uint64) *Network { return ruled(seed, (*generator).thinRules) }

func ruled(seed uint64, amend func(*generator)) *Network {
	g := generate(seed)
	g.Timetable.Model, g.Labeled = model.Rider, seed%3 == 2
	for s := range g.Timetable.Places.Stops {
		g.Timetable.Places.Stops[s].Change = model.DefaultChange
	}
	for _, t := range g.trips() {
		t.Periodic = repeatsADay(t.Runs) || g.chance(0.03)
	}
	for range Pick(g.Rand, 0, 2, 4, 8) {
		g.continueLine()
	}
	g.strayLinks()
	g.rules()
	g.terminals()
	amend(g)
	g.numberCalls()
	g.splitRoutes()
	return &g.Network
}

// terminals closes some stops to walks that pass through. Like real ones, they lie on no street.
func (g *generator) terminals() {
	f, share := g.Footpaths, Pick(g.Rand, 0, 0, 0.15, 0.5)
	for s := range model.StopID(g.stops) {
		if g.chance(share) {
			f.Terminals = append(f.Terminals, s)
		}
	}
	for i, e := range f.Edges {
		if e.Kind != model.PathwayEdge && (f.IsTerminal(e.From) || f.IsTerminal(e.To)) {
			f.Edges[i].Kind = model.LinkEdge
		}
	}
}

// thinRules keeps the stated times and the terminals at the stops of a few calls, and turns other rules into bans.
func (g *generator) thinRules() {
	const mostCalls = 32
	t, calls, kept, room := g.Timetable, map[model.StopID]int{}, map[model.StopID]bool{}, mostCalls
	for _, trip := range g.trips() {
		for _, call := range trip.calls {
			calls[call.Stop]++ // too many, but overtaking may give each trip a route
		}
	}
	fits := func(stop model.StopID) bool {
		if !kept[stop] && calls[stop] <= room {
			kept[stop], room = true, room-calls[stop]
		}
		return kept[stop]
	}
	t.Rules = t.Rules[:min(len(t.Rules), 2*g.stops)]
	for i := range t.Rules {
		r := &t.Rules[i]
		r.From, r.To = anyTripAt(r.From.Stop), anyTripAt(r.To.Stop)
		if r.Kind == model.UsualChange || r.Kind != model.BannedChange && (!fits(r.From.Stop) || !fits(r.To.Stop)) {
			r.Kind, r.Time = model.BannedChange, 0
		}
	}
	g.Footpaths.Terminals = slices.DeleteFunc(g.Footpaths.Terminals, func(stop model.StopID) bool { return !fits(stop) })
}

func anyTripAt(stop model.StopID) model.RuleEnd {
	return model.RuleEnd{Stop: stop, Station: model.NoStation, Line: model.NoLine}
}

func (g *generator) numberCalls() {
	for _, t := range g.trips() {
		for i := range t.calls {
			t.Sequences = append(t.Sequences, uint32(int(t.Line)%2+i*(1+int(t.Line)%3)))
		}
	}
}

func repeatsADay(runs []model.Run) bool {
	seen := map[int16]bool{}
	for _, run := range runs {
		seen[run.Day] = true
	}
	return len(seen) < len(runs)
}

// routedTrip is a trip with its calls. It is good until the next trip is added.
type routedTrip struct {
	*model.Trip
	calls []model.Call
}

func (g *generator) trips() (all []routedTrip) {
	for _, route := range g.Timetable.Routes {
		for i := range route.Trips {
			all = append(all, routedTrip{&route.Trips[i], route.Calls})
		}
	}
	return all
}

// beside returns a stop itself, another of its station, or any.
func (g *generator) beside(stop model.StopID) model.StopID {
	stops := g.Timetable.Places.Stops
	switch g.IntN(4) {
	case 0:
		return g.stop()
	case 1:
		for _, s := range g.Perm(len(stops)) {
			if stops[s].Station == stops[stop].Station && stops[s].Station != model.NoStation {
				return model.StopID(s)
			}
		}
	}
	return stop
}

// continueLine adds a line whose trips start when and where those of some route end, by blocks or by links.
// Only some are joined, so that a later run may lead further than an earlier one.
func (g *generator) continueLine() {
	t := g.Timetable
	route, line, calls := g.IntN(len(t.Routes)), len(t.Lines), g.calls(Pick(g.Rand, 0, 0.1))
	t.Lines = append(t.Lines, model.Line{ID: fmt.Sprint("line", line), ShortName: fmt.Sprint(line), Type: line % 4})
	last := len(t.Routes[route].Calls) - 1
	calls[0] = model.Call{Stop: g.beside(t.Routes[route].Calls[last].Stop), NoBoarding: g.chance(0.4)}
	for i := range len(t.Routes[route].Trips) {
		first := &t.Routes[route].Trips[i]
		next := model.Trip{ID: fmt.Sprintf("t%d.%d", line, i), Line: model.LineID(line), Headsign: fmt.Sprint("Towards ", line), Periodic: g.chance(0.05)}
		next.Arrivals, next.Departures = g.times(len(calls), 200, 0.2, []model.Seconds{0})
		wait := Pick(g.Rand, 0, 0, 0, g.upTo(120), g.upTo(600), 600, 601, -1, -g.upTo(model.Day))
		start := first.Runs[0].Start - g.ServiceDay(int(first.Runs[0].Day)) + first.Arrivals[last] + wait - next.Departures[0]
		for day := -1; day <= t.Days; day++ {
			if day == int(first.Runs[0].Day) || g.chance(0.7) {
				next.Runs = append(next.Runs, model.Run{Start: g.ServiceDay(day) + start, Day: int16(day)})
			}
		}
		if g.chance(0.6) {
			first.Block = cmp.Or(first.Block, "block "+Pick(g.Rand, first.ID, first.ID, first.ID, "shared"))
			next.Block = first.Block
		}
		if g.chance(0.4) {
			t.Links = append(t.Links, model.TripLink{From: first.ID, To: next.ID, Forbidden: g.chance(0.25)})
		}
		g.addTrip(calls, next)
	}
}

// strayLinks makes trains split and join, wherever and whenever they run, and names trips that do not exist.
func (g *generator) strayLinks() {
	t, trips := g.Timetable, g.trips()
	for range Pick(g.Rand, 0, 2, len(trips)/3) {
		link := model.TripLink{From: Pick(g.Rand, trips...).ID, To: Pick(g.Rand, trips...).ID}
		switch kind := g.IntN(8); {
		case kind == 0:
			link.To = "absent"
		case kind <= 2 && len(t.Links) > 0:
			link.From = Pick(g.Rand, t.Links...).From
		case kind <= 4 && len(t.Links) > 0:
			link.To = Pick(g.Rand, t.Links...).To
		}
		t.Links = append(t.Links, link)
	}
}

// event is a run at one of its calls.
type event struct {
	trip               *model.Trip
	stop               model.StopID
	arrival, departure model.Seconds
}

func (g *generator) event(trips []routedTrip) event {
	t := Pick(g.Rand, trips...)
	i, run := g.IntN(len(t.calls)), Pick(g.Rand, t.Runs...)
	return event{t.Trip, t.calls[i].Stop, run.Start + t.Arrivals[i], run.Start + t.Departures[i]}
}

// connection returns a departure that one might change to: soon after an arrival, and often at its stop.
func (g *generator) connection(trips []routedTrip, off event) (on event) {
	stop, best := g.beside(off.stop), model.Never
	for range 40 {
		e := g.event(trips)
		cost := e.departure - off.arrival
		if e.stop != stop {
			cost += 1800
		}
		if e.departure < off.arrival || e.trip == off.trip {
			cost = model.Never - 1
		}
		if cost < best {
			on, best = e, cost
		}
	}
	return on
}

// rules states several rules for each of some changes, so that their precedence matters.
func (g *generator) rules() {
	trips, specific, bans := g.trips(), Pick(g.Rand, 0, 0.3, 0.3, 0.7), Pick(g.Rand, 0, 0.2, 0.5)
	for range Pick(g.Rand, 2, g.stops, 2*g.stops, 5*g.stops) {
		off := g.event(trips)
		on := g.connection(trips, off)
		gap := min(max(on.departure-off.arrival, 0), 3600)
		for range Pick(g.Rand, 1, 1, 2, 4) {
			rule := model.Rule{From: g.ruleEnd(off, specific), To: g.ruleEnd(on, specific)}
			named := rule.From.Line != model.NoLine || rule.To.Line != model.NoLine || rule.From.Trip+rule.To.Trip != ""
			switch {
			case g.chance(bans):
				rule.Kind = model.BannedChange
			case named && g.chance(0.25):
				rule.Kind = model.UsualChange
			case g.chance(0.25):
				rule.Kind = model.TimedChange
			default:
				rule.Kind, rule.Time = model.MinimumChange, Pick(g.Rand, gap, gap+1, g.upTo(120), g.upTo(900), g.upTo(3600))
			}
			g.Timetable.Rules = append(g.Timetable.Rules, rule)
		}
	}
}

func (g *generator) ruleEnd(e event, specific float64) model.RuleEnd {
	end := anyTripAt(e.stop)
	if station := g.Timetable.Places.Stops[e.stop].Station; station != model.NoStation && g.chance(0.4) {
		end.Stop, end.Station = 0, station
	}
	if g.chance(specific) {
		switch g.IntN(12) {
		case 0:
			end.Trip = "absent"
		case 1:
			end.Line, end.Trip = e.trip.Line, e.trip.ID
		case 2, 3, 4, 5, 6:
			end.Trip = e.trip.ID
		default:
			end.Line = e.trip.Line
		}
	}
	return end
}
