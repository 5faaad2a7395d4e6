package networktest

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Published is Ruled with what national feeds add: rules and links for some days, local zones, trains that split and
// join in mid-trip, and runs that a second feed repeats.
func Published(seed uint64) *Network {
	return ruled(seed, func(g *generator) {
		for range Pick(g.Rand, 1, 3, 6) {
			g.branchLine()
		}
		g.moveLinks()
		g.localZones()
		g.duplicateTrips()
		g.dateRows()
	})
}

// branchLine adds a line whose trips leave those of some route on their way, or meet them, or both.
func (g *generator) branchLine() {
	t := g.Timetable
	route, line, calls := g.IntN(len(t.Routes)), len(t.Lines), g.calls(Pick(g.Rand, 0, 0.3))
	t.Lines = append(t.Lines, model.Line{ID: fmt.Sprint("line", line), ShortName: fmt.Sprint(line), Type: line % 4})
	trunk, leaves := t.Routes[route].Calls, g.chance(0.5)
	out, in := 1+g.IntN(len(trunk)-1), Pick(g.Rand, 0, g.IntN(len(calls)-1))
	onTrunk, onBranch := out, in
	if !leaves {
		out, in = Pick(g.Rand, len(calls)-1, 1+g.IntN(len(calls)-1)), g.IntN(len(trunk)-1)
		onTrunk, onBranch = in, out
	}
	calls[onBranch].Stop = g.beside(trunk[onTrunk].Stop)
	for i := range len(t.Routes[route].Trips) {
		main := &t.Routes[route].Trips[i]
		branch := model.Trip{ID: fmt.Sprintf("t%d.%d", line, i), Line: model.LineID(line)}
		branch.Arrivals, branch.Departures = g.times(len(calls), 200, 0.2, []model.Seconds{0})
		wait, start := Pick(g.Rand, 0, 0, g.upTo(300), -1), main.Runs[0].Start-g.ServiceDay(int(main.Runs[0].Day))
		link := model.TripLink{From: main.ID, To: branch.ID, BeforeEnd: int32(len(trunk) - 1 - out), AfterStart: int32(in)}
		if leaves {
			start += main.Arrivals[out] + wait - branch.Departures[in]
		} else {
			start += main.Departures[in] - wait - branch.Arrivals[out]
			link.From, link.To, link.BeforeEnd = branch.ID, main.ID, int32(len(calls)-1-out)
		}
		for day := -1; day <= t.Days; day++ {
			if day == int(main.Runs[0].Day) || g.chance(0.7) {
				branch.Runs = append(branch.Runs, model.Run{Start: g.ServiceDay(day) + start, Day: int16(day)})
			}
		}
		if g.chance(0.8) {
			t.Links = append(t.Links, link)
		}
		g.addTrip(calls, branch)
	}
}

// moveLinks puts some of the links between the ends of trips at any of their calls.
func (g *generator) moveLinks() {
	hops := map[string]int32{}
	for _, t := range g.trips() {
		hops[t.ID] = int32(len(t.calls) - 1)
	}
	for i := range g.Timetable.Links {
		if link := &g.Timetable.Links[i]; !link.Forbidden && hops[link.From] > 0 && hops[link.To] > 0 && g.chance(0.15) {
			link.BeforeEnd, link.AfterStart = g.Int32N(hops[link.From]), g.Int32N(hops[link.To])
		}
	}
}

// localZones gives some trips zones, which need not be in one piece.
func (g *generator) localZones() {
	share := Pick(g.Rand, 0, 0.3, 0.9)
	for _, route := range g.Timetable.Routes {
		zones := make([]int32, len(route.Calls))
		for i := range zones {
			zones[i] = Pick(g.Rand, zones[max(i-1, 0)], g.Int32N(4))
		}
		for i := range route.Trips {
			if g.chance(share) {
				route.Trips[i].LocalZones = zones
			}
		}
	}
}

// duplicateTrips repeats some runs under other ids, which take over some links and blocks.
func (g *generator) duplicateTrips() {
	t := g.Timetable
	for i := range Pick(g.Rand, 0, 2, 6) {
		kept := Pick(g.Rand, g.trips()...)
		if kept.IsDuplicate() {
			continue
		}
		twin := *kept.Trip
		twin.ID, twin.SameAs = fmt.Sprint("twin", i), model.SameAs{Trip: kept.ID}
		twin.Runs, kept.Block = slices.Clone(kept.Runs[g.IntN(len(kept.Runs)):]), ""
		for k := range t.Links {
			link := &t.Links[k]
			for _, id := range []*string{&link.From, &link.To} {
				if *id == kept.ID && g.chance(0.7) {
					*id = twin.ID
				}
			}
		}
		g.addTrip(kept.calls, twin)
	}
}

// dateRows makes some rules and links hold on some days only.
func (g *generator) dateRows() {
	t, share := g.Timetable, Pick(g.Rand, 0.1, 0.5, 0.9)
	for range 4 {
		var days []int16
		for day := -2; day <= t.Days+1; day++ {
			if g.chance(0.5) {
				days = append(days, int16(day))
			}
		}
		t.DaySets = append(t.DaySets, days)
	}
	someDays := func() model.DaySet {
		if g.chance(share) {
			return model.DaySet(1 + g.IntN(len(t.DaySets)))
		}
		return model.EveryDay
	}
	for i := range t.Rules {
		t.Rules[i].Days = someDays()
	}
	for i := range t.Links {
		t.Links[i].Days = someDays()
	}
}
