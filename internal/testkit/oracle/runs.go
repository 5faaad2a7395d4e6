package oracle

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// blockWait is the longest wait between two runs of a block through which one stays seated.
const blockWait = 600

// run is a trip on one service day, with its times on the timeline.
type run struct {
	trip                 *model.Trip
	day                  int
	calls                []model.Call
	arrivals, departures []model.Seconds
	next                 []onward
	planned              *run   // what it was before a live update changed it
	known                []bool // per event of a changed run: whether its time is a prediction
}

// onward says that one may stay seated at a call of a run into another run, at one of its calls.
type onward struct {
	*run
	from, to int
}

// zone returns the local zone of a call, or 0.
func (r *run) zone(call int) int32 {
	if len(r.trip.LocalZones) == 0 {
		return 0
	}
	return r.trip.LocalZones[call]
}

func (o *Oracle) visit(r *run, call int) visit {
	v := visit{stop: r.calls[call].Stop, trip: r.trip}
	if len(o.Timetable.DaySets) > 0 { // otherwise all days can share what is known of a visit
		v.day = r.day
	}
	return v
}

// isOn reports whether a row for some days holds on a service day.
func (o *Oracle) isOn(days model.DaySet, day int) bool {
	return days == model.EveryDay || slices.Contains(o.Timetable.DaySets[days-1], int16(day))
}

func (r *run) start() model.Seconds { return r.departures[0] }
func (r *run) end() model.Seconds   { return r.arrivals[len(r.arrivals)-1] }

func (o *Oracle) listRuns() {
	for _, route := range o.Timetable.Routes {
		for t := range route.Trips {
			trip := &route.Trips[t]
			for _, dated := range trip.Runs {
				r := &run{trip: trip, day: int(dated.Day), calls: route.Calls}
				for i := range route.Calls {
					r.arrivals, r.departures = append(r.arrivals, dated.Start+trip.Arrivals[i]), append(r.departures, dated.Start+trip.Departures[i])
				}
				o.runs = append(o.runs, r)
			}
		}
	}
	trips, blocks := map[string][]*run{}, map[string][]*run{}
	for _, r := range o.runs {
		if !r.trip.Periodic {
			trips[r.trip.ID], blocks[r.trip.Block] = append(trips[r.trip.ID], r), append(blocks[r.trip.Block], r)
		}
	}
	delete(blocks, "")
	for _, block := range blocks {
		o.joinBlock(block)
	}
	for _, link := range o.Timetable.Links {
		if !link.Forbidden {
			o.joinTrips(link, trips[link.From], trips[link.To])
		}
	}
	o.mergeDuplicates()
}

// mergeDuplicates leaves one of the runs that several feeds have. One may stay seated wherever any of them says so.
func (o *Oracle) mergeDuplicates() {
	kept := func(r *run) *run {
		if r.trip.SameAs.Trip == "" {
			return r
		}
		return o.runs[slices.IndexFunc(o.runs, func(k *run) bool {
			return k.trip.ID == r.trip.SameAs.Trip && k.day == r.day+int(r.trip.SameAs.Days) && k.start() == r.start()
		})]
	}
	for _, r := range o.runs {
		for i := range r.next {
			r.next[i].run = kept(r.next[i].run)
		}
		if k := kept(r); k != r {
			k.next = append(k.next, r.next...)
		}
	}
	o.runs = slices.DeleteFunc(o.runs, func(r *run) bool { return r.trip.SameAs.Trip != "" })
}

// joinTrips joins the runs of two linked trips. Their times of day say whether the second is of the next day.
func (o *Oracle) joinTrips(link model.TripLink, from, to []*run) {
	for _, a := range from {
		for _, b := range to {
			out, in := len(a.calls)-1-int(link.BeforeEnd), int(link.AfterStart)
			overnight := b.departures[in]-o.ServiceDay(b.day) < a.arrivals[out]-o.ServiceDay(a.day)
			if b.day == a.day+count(overnight) && b.departures[in] >= a.arrivals[out] && o.isOn(link.Days, a.day) {
				a.next = append(a.next, onward{b, out, in})
			}
		}
	}
}

func (o *Oracle) joinBlock(block []*run) {
	slices.SortFunc(block, func(a, b *run) int {
		return cmp.Or(cmp.Compare(a.day, b.day), cmp.Compare(a.start(), b.start()), cmp.Compare(a.end(), b.end()), cmp.Compare(a.trip.ID, b.trip.ID))
	})
	for i, a := range block {
		next := slices.IndexFunc(block[i+1:], func(b *run) bool { return o.mayBeOneVehicle(a, b) })
		if next < 0 {
			continue
		}
		b, stops := block[i+1+next], o.Timetable.Places.Stops
		u, v := stops[a.calls[len(a.calls)-1].Stop], stops[b.calls[0].Stop]
		samePlace := u.ID == v.ID || u.Station == v.Station && u.Station != model.NoStation
		overruled := slices.ContainsFunc(o.Timetable.Links, func(l model.TripLink) bool {
			return l.From == a.trip.ID && l.BeforeEnd == 0 && o.isOn(l.Days, a.day) && (!l.Forbidden || l.To == b.trip.ID)
		})
		if wait := b.start() - a.end(); a.day == b.day && samePlace && 0 <= wait && wait <= blockWait && !overruled && !a.trip.Cut.End && !b.trip.Cut.Start {
			a.next = append(a.next, onward{b, len(a.calls) - 1, 0})
		}
	}
}

// mayBeOneVehicle reports whether an end of one run may be within 10 km of an end of another.
func (o *Oracle) mayBeOneVehicle(a, b *run) bool {
	near := func(i, k int) bool {
		p, q := o.Timetable.Places.Stops[a.calls[i].Stop].Point, o.Timetable.Places.Stops[b.calls[k].Stop].Point
		return p == geo.Nowhere || q == geo.Nowhere || geo.Distance(p, q) <= 10_000
	}
	lastA, lastB := len(a.calls)-1, len(b.calls)-1
	return near(0, 0) || near(0, lastB) || near(lastA, 0) || near(lastA, lastB)
}

// ride is a run from one call to another.
type ride struct {
	*run
	on, off int
}

// findRide returns the ride that a leg describes, after another. One stays seated at its end into a trip, if that is named.
func (o *Oracle) findRide(leg transit.Leg, before ride, into string, options *transit.Options) (ride, error) {
	if leg.From.ID == "" || leg.To.ID == "" {
		return ride{}, errors.New("it rides from or to a point")
	}
	staysOn, err := into != "", errors.New("no run of the trip makes this ride")
	if leg.StaySeated || staysOn {
		err = errors.New("one may not stay seated in any run of the trip that makes this ride")
	}
	for _, run := range o.runs {
		for i := 0; run.trip.ID == leg.Trip && leg.Stops > 0 && i+leg.Stops < len(run.calls); i++ {
			if r := (ride{run, i, i + leg.Stops}); o.isAllowed(r, before, leg.StaySeated, into, options) && o.makes(r, leg) {
				if err = o.checkDetails(r, leg, staysOn, options); err == nil {
					return r, nil
				}
			}
		}
	}
	return ride{}, err
}

// isAllowed reports whether one can get on and off. Staying seated works whatever the bans and the zones.
func (o *Oracle) isAllowed(r, before ride, stayedOn bool, into string, options *transit.Options) bool {
	staysOn := into != ""
	on, off := !o.callFor(options, r.run, r.on).NoBoarding, !o.callFor(options, r.run, r.off).NoAlighting
	if stayedOn {
		on = slices.Contains(before.next, onward{r.run, before.off, r.on})
	}
	if staysOn {
		off = slices.ContainsFunc(r.next, func(next onward) bool { return next.from == r.off && next.trip.ID == into })
	}
	return on && off && (stayedOn || staysOn || r.zone(r.on) == 0 || r.zone(r.on) != r.zone(r.off))
}

// makes reports whether a ride has a leg's stops, times and service date.
func (o *Oracle) makes(r ride, leg transit.Leg) bool {
	stops := o.Timetable.Places.Stops
	year, month, day := o.start.Date()
	return stops[r.calls[r.on].Stop].ID == leg.From.ID && stops[r.calls[r.off].Stop].ID == leg.To.ID &&
		r.departures[r.on] == o.Seconds(leg.Departure) && r.arrivals[r.off] == o.Seconds(leg.Arrival) &&
		leg.ServiceDate.Equal(time.Date(year, month, day+r.day, 12, 0, 0, 0, o.start.Location()))
}

func (o *Oracle) checkDetails(r ride, leg transit.Leg, staysOn bool, options *transit.Options) error {
	if want := o.accessibility(r, leg.StaySeated, staysOn, options); leg.Wheelchair != want {
		return fmt.Errorf("for a wheelchair it is %q, not %q", want, leg.Wheelchair)
	}
	headsign := r.trip.Headsign
	if len(r.trip.StopHeadsigns) > 0 {
		headsign = cmp.Or(r.trip.StopHeadsigns[r.on], headsign)
	}
	headsign = cmp.Or(headsign, o.Timetable.Places.Stops[r.calls[len(r.calls)-1].Stop].Name)
	line := transit.Line{Type: -1}
	if r.trip.Line != model.NoLine {
		line = o.line(r.trip.Line)
	}
	if leg.Line != line || leg.Headsign != headsign {
		return fmt.Errorf("it is %v to %q, not %v to %q", line, headsign, leg.Line, leg.Headsign)
	}
	return cmp.Or(o.checkPrediction(r, leg.Live), o.checkRidePath(leg, r.calls[r.on:r.off+1], options))
}

func (o *Oracle) line(id model.LineID) transit.Line {
	l := &o.Timetable.Lines[id]
	return transit.Line{ID: l.ID, ShortName: l.ShortName, LongName: l.LongName, Agency: l.Agency, Color: l.Color, Type: l.Type, TextColor: l.TextColor}
}
