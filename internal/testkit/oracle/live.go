package oracle

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// Disruption is what Disrupt has done.
type Disruption struct {
	Updates []string // the trip updates that say so, as livetest.Message takes them
	Added   int      // how many of them add a run
	Held    int      // how often a run was made to wait for its vehicle
	Broken  int      // the stay-seated transfers whose next run now leaves too early
	// Overtakes is set if a changed run now passes another with the same calls, or is passed by it.
	Overtakes bool
}

// Disrupt delays, hurries, cancels, replaces and adds runs at random, and has some skip stops.
func (o *Oracle) Disrupt(r *rand.Rand) Disruption {
	d := disrupter{Oracle: o, Rand: r, words: map[*run][]word{}}
	share, scheduled := networktest.Pick(r, 0.1, 0.3, 0.8), o.runs
	o.runs = nil
	for _, run := range scheduled {
		if r.Float64() >= share {
			o.runs = append(o.runs, run)
		} else {
			d.disrupt(run)
		}
	}
	d.carryDelays()
	for _, a := range o.runs {
		d.Overtakes = d.Overtakes || a.planned != nil && slices.ContainsFunc(o.runs, func(b *run) bool { return crosses(a, b) && !crosses(a.planned, cmp.Or(b.planned, b)) })
		a.next = slices.DeleteFunc(a.next, func(b onward) bool {
			left := b.departures[b.to] < a.arrivals[b.from]
			d.Broken += count(left)
			return left || !slices.Contains(o.runs, b.run)
		})
	}
	return d.Disruption
}

func crosses(a, b *run) bool {
	return slices.Equal(a.calls, b.calls) && cmp.Compare(a.start(), b.start())*cmp.Compare(a.end(), b.end()) < 0
}

type disrupter struct {
	*Oracle
	*rand.Rand
	Disruption
	words map[*run][]word // per event
}

func (d *disrupter) say(format string, args ...any) {
	d.Updates = append(d.Updates, fmt.Sprintf(format, args...))
}

func (d *disrupter) disrupt(r *run) {
	trip := fmt.Sprintf("trip_id: %q %s", r.trip.ID, d.startOf(r))
	// An added run may not be far from the artifact's dates, and needs a time of day. Rules for some days do not hold for it.
	dated := slices.ContainsFunc(d.Timetable.Rules, func(rule model.Rule) bool { return rule.Days != model.EveryDay && d.isOn(rule.Days, r.day) })
	addable := r.end() < 5*model.Day && r.start() >= d.ServiceDay(r.day) && !dated
	switch kind := d.IntN(12); {
	case kind == 0:
		d.say("trip { %s schedule_relationship: %s }", trip, networktest.Pick(d.Rand, "CANCELED", "7"))
	case kind == 1 && addable:
		d.say("trip { %s schedule_relationship: REPLACEMENT } %s", trip, d.invent(r, &model.Trip{ID: r.trip.ID, Line: r.trip.Line, Wheelchair: r.trip.Wheelchair, Bikes: r.trip.Bikes}))
	case kind == 2 && addable:
		own, route := &model.Trip{ID: fmt.Sprint("new", len(d.Updates)), Line: model.NoLine}, ""
		if d.IntN(3) > 0 {
			own.Line, route = r.trip.Line, d.Timetable.Lines[r.trip.Line].ID
		}
		d.say("trip { trip_id: %q route_id: %q %s schedule_relationship: %s } %s", own.ID, route, d.startOf(r), networktest.Pick(d.Rand, "ADDED", "8"), d.invent(r, own))
		d.runs, d.Added = append(d.runs, r), d.Added+1
	case kind == 3 && addable:
		twin := r.shifted(model.Seconds(d.IntN(1800)))
		twin.trip, twin.next = new(*r.trip), nil
		twin.trip.ID, twin.trip.LocalZones = fmt.Sprint("copy", len(d.Updates)), nil
		properties := fmt.Sprintf("trip_id: %q %s", twin.trip.ID, d.startOf(twin))
		d.say("trip { trip_id: %q schedule_relationship: DUPLICATED } trip_properties { %s } %s", r.trip.ID, properties, d.delay(twin))
		d.runs, d.Added = append(d.runs, r), d.Added+1
	default:
		d.say("trip { %s } %s", trip, d.delay(r))
	}
}

func (r *run) shifted(by model.Seconds) *run {
	c := *r
	c.calls, c.arrivals, c.departures = slices.Clone(r.calls), slices.Clone(r.arrivals), slices.Clone(r.departures)
	for i := range c.calls {
		c.arrivals[i], c.departures[i] = c.arrivals[i]+by, c.departures[i]+by
	}
	return &c
}

func (d *disrupter) startOf(r *run) string {
	text := fmt.Sprintf("start_date: %q", d.start.AddDate(0, 0, r.day).Format("20060102"))
	if clock := r.start() - d.ServiceDay(r.day); clock >= 0 {
		text += fmt.Sprintf(` start_time: "%d:%02d:%02d"`, clock/3600, clock/60%60, clock%60)
	}
	return text
}

// invent adds a run at about the time of another, through any stops, and returns its stop time updates.
func (d *disrupter) invent(like *run, trip *model.Trip) (text string) {
	r, now := &run{trip: trip, day: like.day}, like.start()
	for range 2 + d.IntN(4) {
		stop, dwell := d.IntN(len(d.Timetable.Places.Stops)), networktest.Pick[model.Seconds](d.Rand, 0, 0, 30)
		r.calls, r.arrivals, r.departures = append(r.calls, model.Call{Stop: model.StopID(stop)}), append(r.arrivals, now), append(r.departures, now+dwell)
		text += fmt.Sprintf(" stop_time_update { stop_id: %q arrival { time: %d } departure { time: %d } }",
			d.Timetable.Places.Stops[stop].ID, d.Time(now).Unix(), d.Time(now+dwell).Unix())
		now += dwell + networktest.Pick[model.Seconds](d.Rand, 0, 60, 60, 300)
	}
	r.planned, r.known = r.shifted(0), slices.Repeat([]bool{true}, 2*len(r.calls))
	d.runs = append(d.runs, r)
	return text
}

func (d *disrupter) someDelay() model.Seconds {
	return networktest.Pick(d.Rand, 0, 1, -1, 60, 60, -60, 300, -300, 900, model.Seconds(d.IntN(3600)), model.Seconds(d.IntN(20*3600)))
}

// delay changes a run, lists it, and returns the fields of its update.
func (d *disrupter) delay(r *run) (text string) {
	r.planned = r.shifted(0)
	r.calls = slices.Clone(r.calls)
	times, words := make([]model.Seconds, 2*len(r.calls)), make([]word, 2*len(r.calls))
	// from gives one event, and all later ones, a delay.
	from := func(first int, w word, delay model.Seconds) {
		for e := first; e < len(times); e++ {
			times[e], words[e] = *r.event(e)+delay, w
		}
	}
	from(0, silent, 0)
	if d.IntN(2) == 0 {
		whole := d.someDelay()
		from(0, stated, whole)
		text = fmt.Sprint("delay: ", whole)
	}
	for i := range r.calls {
		if name := d.nameOf(r, i); name != "" && d.IntN(2) == 0 {
			text += fmt.Sprintf(" stop_time_update { %s %s }", name, d.delayCall(r, i, from))
		}
	}
	if text == "" {
		from(0, stated, 0)
		text = "delay: 0"
	}
	r.known = nil
	for e, w := range words {
		if w == noData && e > 0 {
			times[e] = max(times[e], times[e-1])
		}
		r.known = append(r.known, w == stated)
	}
	for e := range times {
		*r.event(e) = slices.Min(times[e:])
	}
	d.runs, d.words[r] = append(d.runs, r), words
	return text
}

func (d *disrupter) delayCall(r *run, i int, from func(event int, w word, delay model.Seconds)) string {
	event := func(name string, first int, scheduled model.Seconds) string {
		delay := d.someDelay()
		if from(first, stated, delay); d.IntN(2) == 0 {
			return fmt.Sprintf(" %s { delay: %d }", name, delay)
		}
		return fmt.Sprintf(" %s { time: %d delay: 7 }", name, d.Time(scheduled+delay).Unix())
	}
	switch d.IntN(6) {
	case 0:
		r.calls[i].NoBoarding, r.calls[i].NoAlighting = true, true
		return "schedule_relationship: SKIPPED"
	case 1:
		from(2*i, noData, 0)
		return "schedule_relationship: NO_DATA"
	case 2:
		return event("arrival", 2*i, r.arrivals[i]) + event("departure", 2*i+1, r.departures[i])
	case 3:
		return event("departure", 2*i, r.departures[i])
	default:
		return event("arrival", 2*i, r.arrivals[i])
	}
}

// nameOf returns the fields that name a call beyond doubt, if any do.
func (d *disrupter) nameOf(r *run, i int) string {
	stop := fmt.Sprintf("stop_id: %q", d.Timetable.Places.Stops[r.calls[i].Stop].ID)
	visits := 0
	for _, call := range r.calls {
		visits += count(call.Stop == r.calls[i].Stop)
	}
	switch {
	case len(r.trip.Sequences) > 0 && (visits > 1 || d.IntN(3) > 0):
		return fmt.Sprintf("stop_sequence: %d %s", r.trip.Sequences[i], networktest.Pick(d.Rand, "", stop))
	case visits == 1:
		return stop
	default:
		return ""
	}
}

func (o *Oracle) checkPrediction(r ride, p *transit.Prediction) error {
	switch {
	case (p == nil) != (r.planned == nil):
		return fmt.Errorf("it has the prediction %+v, and a live update: %t", p, r.planned != nil)
	case p == nil:
		return nil
	}
	if p.DepartureUnknown == r.known[2*r.on+1] || p.ArrivalUnknown == r.known[2*r.off] {
		return fmt.Errorf("of its run's events, %v are known, which does not fit %+v", r.known, p)
	}
	departure, arrival := r.planned.departures[r.on], r.planned.arrivals[r.off]
	if o.Seconds(p.ScheduledDeparture) != departure || o.Seconds(p.ScheduledArrival) != arrival || seconds(p.Delay) != r.departures[r.on]-departure {
		return fmt.Errorf("it was scheduled from %d to %d, not as in %+v", departure, arrival, p)
	}
	return nil
}
