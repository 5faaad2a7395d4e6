package transit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// allHalts reads every call of every run, and lists the departures or the arrivals at a stop or a station between two times, both included.
func (w *world) allHalts(id string, arrivals bool, from, to model.Seconds) (all []string) {
	places := &w.Timetable.Places
	for _, route := range w.Timetable.Routes {
		for i, call := range route.Calls {
			stop := places.Stops[call.Stop]
			here := stop.ID == id || stop.Station != model.NoStation && places.Stations[stop.Station].ID == id
			leaves := !call.NoBoarding && slices.ContainsFunc(route.Calls[i+1:], func(c model.Call) bool { return !c.NoAlighting })
			arrives := !call.NoAlighting && slices.ContainsFunc(route.Calls[:i], func(c model.Call) bool { return !c.NoBoarding })
			if !here || arrivals && !arrives || !arrivals && !leaves {
				continue
			}
			for _, trip := range route.Trips {
				times := trip.Departures
				if arrivals {
					times = trip.Arrivals
				}
				for _, run := range trip.Runs {
					if at := run.Start + times[i]; from <= at && at <= to {
						all = append(all, fmt.Sprintf("%07d %s %s", at, stop.ID, trip.ID))
					}
				}
			}
		}
	}
	slices.Sort(all)
	return all
}

// atBoard returns when and where a row's vehicle is at the board's place.
func atBoard(row transit.Departure, b transit.Board) (time.Time, transit.Place) {
	if b.Arrivals {
		return row.Ride.Arrival, row.Ride.To
	}
	return row.Ride.Departure, row.Ride.From
}

func TestBoardsEqualTheTimetable(t *testing.T) {
	eachWorld(t, 30, func(t *testing.T, w *world, met tally) {
		for range 20 {
			q, _ := w.queryToAll()
			if q.From.ID == "" {
				continue
			}
			at, count := w.Seconds(q.At), networktest.Pick(w.rand, 1, 3, transit.MaxDepartures)
			q.Options.MaxDuration = max(q.Options.MaxDuration, time.Second)
			b := transit.Board{Count: count, Arrivals: w.rand.IntN(2) == 0, Earlier: w.rand.IntN(3) == 0}
			first, last := at, w.Seconds(q.At.Add(q.Options.MaxDuration))
			if b.Earlier {
				first, last = max(w.Seconds(q.At.Add(-q.Options.MaxDuration)), 0), at-1
			} else if !b.Arrivals {
				first += model.Seconds(q.Options.BoardSlack / time.Second)
			}
			all := w.allHalts(q.From.ID, b.Arrivals, first, last)
			departures, err := w.network.Board(t.Context(), q, b)
			if b.Earlier {
				slices.Reverse(all)
				slices.Reverse(departures)
			}
			if err != nil || len(departures) != min(count, len(all)) {
				t.Fatalf("%s: got %d departures and %v; want %d of %v", w.describe(q), len(departures), err, count, all)
			}
			left := slices.Clone(all)
			for i, d := range departures {
				time, stop := atBoard(d, b)
				got := fmt.Sprintf("%07d %s %s", w.Seconds(time), stop.ID, d.Ride.Trip)
				found := slices.Index(left, got)
				if found < 0 || got[:7] != all[i][:7] {
					t.Fatalf("%s: departure %d is %s; want %v", w.describe(q), i, got, all)
				}
				left = slices.Delete(left, found, found+1)
			}
			met.note("a list that is cut short", len(all) > count)
			met.note("a whole list", len(all) > 1 && len(all) < count)
		}
	})
}

func TestDeparturesFromAPoint(t *testing.T) {
	// Near is 100 s from the point, Next is 300 s, and Far is 1,000 s.
	network := open(t, networktest.Parse(t, `
		node home at=0.001,0
		stop Near at=0.002,0
		stop Next at=0.004,0
		stop Far at=0.011,0
		stop End at=0.1,0
		walk home Near
		walk Near Next
		walk Next Far
		trip gone Near@8:01 Next@8:04 End@8:30
		trip caught Near@8:01:39 Next@8:05 End@8:31
		trip usual Near@8:10 Next@8:14 End@8:40
		trip inward Far@8:17 Next@8:18 Near@8:20 End@8:50
		trip loop Next@9:00 End@9:10 Near@9:20 Far@9:30
		trip ending End@8:00 Near@8:30
		trip distant Far@8:30 End@8:50`).Write(t))
	q := transit.Query{From: transit.Point(0.001, 0), At: network.Info().Start.Add(8 * time.Hour)}
	departures, err := network.Departures(t.Context(), q, 10)
	var got []string
	for _, d := range departures {
		got = append(got, fmt.Sprintln(d.Ride.Departure.Format("15:04"), d.Ride.Trip, d.Ride.From.ID, d.Ride.To.ID, d.Walk))
	}
	if want := `08:05 caught Next End 5m0s
08:10 usual Near End 1m40s
08:20 inward Near End 1m40s
09:00 loop Next Far 5m0s
09:20 loop Near Far 1m40s
`; err != nil || strings.Join(got, "") != want {
		t.Errorf("got\n%s%v, want\n%s", strings.Join(got, ""), err, want)
	}

	arrivals, err := network.Board(t.Context(), q, transit.Board{Count: 4, Arrivals: true})
	got = nil
	for _, d := range arrivals {
		got = append(got, fmt.Sprintln(d.Ride.Arrival.Format("15:04"), d.Ride.Trip, d.Ride.From.ID, d.Ride.To.ID, d.Walk))
	}
	if want := `08:04 gone Near Next 5m0s
08:05 caught Near Next 5m0s
08:14 usual Near Next 5m0s
08:20 inward Far Near 1m40s
`; err != nil || strings.Join(got, "") != want {
		t.Errorf("got the arrivals\n%s%v, want\n%s", strings.Join(got, ""), err, want)
	}

	backward, late := q, q
	backward.ArriveBy, late.At = true, network.Info().End
	for count, q := range map[int]transit.Query{0: q, transit.MaxDepartures + 1: q, 1: backward, 2: late} {
		if _, err := network.Departures(t.Context(), q, count); !errors.Is(err, transit.ErrInvalidQuery) {
			t.Errorf("%d of %+v: got %v", count, q, err)
		}
	}
}
