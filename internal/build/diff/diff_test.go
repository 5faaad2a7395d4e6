package diff

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestSlowdownAndWorse(t *testing.T) {
	const m, none = time.Minute, NoJourney
	for _, c := range []struct {
		old, next []time.Duration
		want      string // slowdown, worse, lost, better
	}{
		{[]time.Duration{25 * m}, []time.Duration{30 * m}, "0.2 1 0 0"},
		{[]time.Duration{26 * m}, []time.Duration{31 * m}, "0.1923 0 0 0"},
		{[]time.Duration{4 * m}, []time.Duration{8 * m}, "1 0 0 0"},
		{[]time.Duration{30 * m}, []time.Duration{25 * m}, "-0.1667 0 0 1"},
		{[]time.Duration{10 * m, 10 * m}, []time.Duration{600 * m, 10 * m}, "0.4142 1 0 0"},
		{[]time.Duration{10 * m, 10 * m, none}, []time.Duration{none, 10 * m, none}, "0.4142 1 1 0"},
		{[]time.Duration{none, 10 * m, 0}, []time.Duration{10 * m, none, 0}, "0 1 1 1"},
	} {
		r := compareAnswers(make([]question, len(c.old)), c.old, c.next)
		if got := fmt.Sprint(r.Slowdown, r.Worse, r.Lost, r.Better); got != c.want {
			t.Errorf("%v to %v: got %s, want %s", c.old, c.next, got, c.want)
		}
	}
}

func TestDatesOfTheSample(t *testing.T) {
	// The 11th of September 2023 is a Monday.
	from := func(day int, trips ...int) *index.Meta {
		return &index.Meta{Date: fmt.Sprint("2023-09-", day), Days: len(trips), TripsPerDay: trips}
	}
	for _, c := range []struct {
		old, next *index.Meta
		want      string
	}{
		{from(11, 90, 90, 90), from(12, 90, 90, 90), "12=12 13=13"},
		{from(11, 90, 90, 90), from(12, 40, 90, 90), "13=13"},
		{from(11, 90, 90), from(12, 40, 90), "11=13"},
		{from(11, 90, 90, 90), from(11, 40, 30, 40), "11=11 13=13"},
		{from(15, 90, 50), from(22, 90, 50, 20, 90), "15=22 16=23 15=25"},
		{from(11, 90), from(12, 40), "11=12"},
		{from(16, 50), from(17, 20), ""},
	} {
		var got []string
		for _, p := range pairDates(c.old, c.next) {
			if p.Sampled {
				got = append(got, p.Old[8:]+"="+p.New[8:])
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%v to %v: got %v, want %s", c.old.TripsPerDay, c.next.TripsPerDay, got, c.want)
		}
	}
}

func survey(t *testing.T, network string) *Survey {
	s, err := Read(networktest.Parse(t, network).Write(t))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestLinesAndStopsWithoutStreets(t *testing.T) {
	old := survey(t, `
		stop A name=Abbey at=0,10
		stop B name=Bank at=0,10.01
		stop C name=Castle at=0,10.02
		stop D name=Dunes at=0,10.03
		trip t line=1 A@8:00 B@8:10 C@8:20
		trip u line=2 C@8:30 D@8:40
		trip v line=3 B@9:00 A@9:10`)
	next := survey(t, `
		stop a name=Abbey at=0,10
		stop B name=Bank at=0.001,10.01
		stop C name=Keep at=0,10.02
		stop E name=Edge at=0,10.05
		trip t line=1 a@8:00 B@8:10 C@8:20 E@8:30
		trip v line=3 B@9:00/noboarding a@9:10
		trip w line=4 E@9:00 C@9:10`)
	d, err := Compare(t.Context(), old, next, 2)
	if err != nil {
		t.Fatal(err)
	}
	for got, want := range map[string]string{
		fmt.Sprint(d.Stops): "{[{E Edge 0.00000,10.05000 0}] [{D Dunes 0.00000,10.03000 0}] [{B Bank 0.00100,10.01000 111}]}",
		fmt.Sprint(d.Lines): "{3 2 [{4 4 0 1 0 []}] [{2 2 1 0 0 []} {3 3 1 0 0 []}] [{1 1 1 1 0 [gained 1 of its 4 stops]}]}",
	} {
		if got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
	if e := d.Trips.Examples; len(e) == 0 || !strings.Contains(e[0].OldCommand, "--from B --to A --at") || !strings.Contains(e[0].Command, "--from B --to a --at") {
		t.Errorf("the examples are %v, want the lost trip from B, under each side's ids", e)
	}
}

func TestStreetsThatJoinUp(t *testing.T) {
	// At 4 km/h, 900 s are a kilometre. A transfer is no street.
	s := survey(t, `
		stop A at=0,10
		stop B at=0,10.01
		stop C at=0,10.02
		stop D at=0,10.03
		walk A B 900
		walk B A 1800
		transfer B C 900
		walk C D 1800
		trip t A@8:00 D@9:00`)
	if s.StreetMetres != 5000 || s.JoinedMetres != 3000 || s.ChangeRules != 1 {
		t.Errorf("%d m of street, %d m in one piece, and %d rules", s.StreetMetres, s.JoinedMetres, s.ChangeRules)
	}
}

func TestShiftHours(t *testing.T) {
	leaving := func(hours ...int) *Survey {
		var network string
		for i, h := range hours {
			network += fmt.Sprintf("trip t%d A@%d:10 B@%d:20\n", i, h, h)
		}
		return survey(t, network)
	}
	old := leaving(7, 7, 8, 10, 11)
	for next, want := range map[*Survey]int{
		leaving(7, 7, 8, 10, 11): 0, leaving(8, 8, 9, 11, 12): 0, leaving(19, 19, 20, 22, 23): 12, leaving(2, 2, 3, 5, 6): -5,
		leaving(7, 8, 14, 17, 21): 0, leaving(7, 7): 0,
	} {
		if got := shiftHours(old, next, slotsOf(old, next, []DatePair{{Sampled: true}})); got != want {
			t.Errorf("to %v: got %d, want %d", next.hours, got, want)
		}
	}
}

func TestSampleFollowsTheDepartures(t *testing.T) {
	// Three departures in four leave A, in the hour from 8:00. B is 55 km away.
	s := survey(t, `
		stop A at=0,10
		stop B at=0.5,10
		walk A B
		trip a A@8:00 B@9:00
		trip b A@8:20 B@9:20
		trip c A@8:40 B@9:40
		trip d B@17:30 A@18:30`)
	sample := newSampler(s, s, matchStops(s.stops, s.stops))
	length := func(q question) float64 { return geo.Distance(q.from.point, q.to.point) }
	var fromA, early, short int
	for _, q := range sample.trips(slotsOf(s, s, pairDates(&s.Meta, &s.Meta))) {
		count := func(n *int, holds bool) {
			if holds {
				*n++
			}
		}
		count(&fromA, geo.Distance(q.from.point, s.stops[0].point) <= doorMetres+2)
		count(&early, q.at[oldSide].Hour() == 8)
		count(&short, length(q) <= shortTripMetres)
	}
	// Of the trips that may go anywhere, 3/4 x 3/4 + 1/4 x 1/4 stay near their stop.
	near := func(got, want int) bool { return want-50 < got && got < want+50 }
	if !near(fromA, 750) || !near(early, 750) || !near(short, 500+312) {
		t.Errorf("%d trips leave A, %d at 8, and %d are short", fromA, early, short)
	}
	if slices.ContainsFunc(sample.walks(), func(q question) bool { return length(q) > walkMetres }) {
		t.Error("a walk is too long")
	}
}
