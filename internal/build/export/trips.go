package export

import (
	"fmt"
	"sort"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/plain"
)

// day is the part of the timetable that journeys from one date can use.
type day struct {
	network  *index.Network
	midnight model.Seconds
	runs     []run
	events   int
	stays    int
	bans     bool
	served   []bool // per stop
}

type run struct {
	route index.RouteID
	index int
	first int // the first call that it leaves at midnight or later
}

func selectDay(network *index.Network, date string) (*day, error) {
	number, midnight, err := locateDate(&network.Meta, date)
	if err != nil {
		return nil, err
	}
	d, timetable := &day{network: network, midnight: midnight}, &network.Timetable
	d.served = make([]bool, len(network.Walking.StopVertex))
	for id := range index.RouteID(timetable.Calls.Len()) {
		route := timetable.Route(id)
		for i := range route.Runs {
			first := sort.Search(len(route.Calls), func(call int) bool { return route.Departure(i, call) >= midnight })
			if _, service := timetable.Trip(id, i); service > number+1 || first >= len(route.Calls)-1 {
				continue
			}
			d.runs, d.events = append(d.runs, run{id, i, first}), d.events+len(route.Calls)-first
			d.stays += len(timetable.Rules.Alighting.StaySeatedOf(index.RunID{Route: id, Run: int32(i)}))
			for position := first; position < len(route.Calls); position++ {
				d.served[route.Calls[position].Stop()] = true
				d.bans = d.bans || bans(route.Calls, position) != 0
			}
		}
	}
	if len(d.runs) == 0 {
		return nil, fmt.Errorf("nothing runs on %s or on the day after", date)
	}
	return d, nil
}

// bans returns those of a call that forbid something. At the ends of a route, the others mark stay-seated transfers.
func bans(calls []index.Call, position int) index.Call {
	switch position {
	case 0:
		return calls[position] & index.NoBoarding
	case len(calls) - 1:
		return calls[position] & index.NoAlighting
	}
	return calls[position] & (index.NoBoarding | index.NoAlighting)
}

// locateDate returns how many days a date lies after the network's first, and when it begins.
func locateDate(meta *index.Meta, text string) (number int, midnight model.Seconds, err error) {
	zone, err := time.LoadLocation(meta.Zone)
	if err != nil {
		return 0, 0, err
	}
	first, err := time.Parse(time.DateOnly, meta.Date)
	if err != nil {
		return 0, 0, err
	}
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return 0, 0, err
	}
	if last := first.AddDate(0, 0, meta.Days-1); date.Before(first) || date.After(last) {
		return 0, 0, fmt.Errorf("%s is outside the artifact's dates, %s to %s", text, meta.Date, last.Format(time.DateOnly))
	}
	return int(date.Sub(first) / (24 * time.Hour)), model.Seconds(model.Midnight(date, zone).Unix() - meta.Epoch), nil
}

func (d *day) write(w *rows, walks *walks) error {
	columns := "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
	if d.bans {
		columns += ",pickup_type,drop_off_type"
	}
	if err := w.header(columns); err != nil {
		return err
	}
	timetable, names := &d.network.Timetable, texts.NewReader(&d.network.Names.Trips)
	for number, r := range d.runs {
		trip, _ := timetable.Trip(r.route, r.index)
		name, err := names.At(int(trip)*index.TripTexts + index.TripName)
		if err != nil {
			return err
		}
		// No encoded id has an @, so the number makes the run's id its own.
		name = plain.Encode(name) + "@" + strconv.Itoa(number)
		route := timetable.Route(r.route)
		for i := r.first; i < len(route.Calls); i++ {
			w.text(name).seconds(max(route.Arrival(r.index, i)-d.midnight, 0)).seconds(route.Departure(r.index, i) - d.midnight)
			w.text(walks.stop(route.Calls[i].Stop())).number(i - r.first)
			if call := bans(route.Calls, i); d.bans {
				w.number(min(int(call&index.NoBoarding), 1)).number(min(int(call&index.NoAlighting), 1))
			}
			if err := w.end(); err != nil {
				return err
			}
		}
	}
	return nil
}
