package oracle

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// word is what a run's own update says of one of its events. The arrival at call i is event 2i, and the departure 2i+1.
type word uint8

const (
	silent word = iota // it comes before all that the update says
	noData
	stated // the update gives its delay, or one that carries on to it
)

func (r *run) event(e int) *model.Seconds {
	return &[][]model.Seconds{r.arrivals, r.departures}[e%2][e/2]
}

// carryDelays has runs wait for the vehicles whose riders stay seated into them, until none needs to.
func (d *disrupter) carryDelays() {
	type link struct {
		from *run
		onward
	}
	var links []link
	for _, a := range d.runs {
		for _, b := range a.next {
			if slices.Contains(d.runs, b.run) {
				links = append(links, link{a, b})
			}
		}
	}
	planned := func(l link) model.Seconds { return cmp.Or(l.from.planned, l.from).arrivals[l.onward.from] }
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(planned(a), planned(b)) })
	for before := -1; before != d.Held; {
		before = d.Held
		for _, l := range links {
			if arrival := l.from.arrivals[l.onward.from]; arrival > planned(l) {
				d.wait(l.run, 2*l.to+1, arrival)
			}
		}
	}
}

// wait puts a departure off until some time, unless the run's own update has it or a later event before then.
func (d *disrupter) wait(r *run, departure int, until model.Seconds) {
	words := d.words[r]
	if words == nil {
		words = make([]word, 2*len(r.calls))
	}
	limit := model.Never
	for e := departure; e < len(words); e++ {
		if words[e] == stated {
			limit = min(limit, *r.event(e))
		}
	}
	if *r.event(departure) >= until || limit < until {
		return
	}
	if r.planned == nil {
		r.planned, r.known = r.shifted(0), make([]bool, len(words))
	}
	d.Held++
	delay := until - *r.planned.event(departure)
	for e := departure; e < len(words) && words[e] != stated; e++ {
		if words[e] == silent {
			until, r.known[e] = *r.planned.event(e)+delay, true
		}
		until = max(until, *r.event(e))
		*r.event(e) = min(until, limit)
	}
}
