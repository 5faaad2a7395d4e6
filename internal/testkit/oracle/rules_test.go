package oracle

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

func parse(t *testing.T, text string) *Oracle {
	t.Helper()
	return build(t, networktest.Parse(t, text))
}

func build(t *testing.T, n *networktest.Network) *Oracle {
	t.Helper()
	o, err := New(n)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// junction has a change from a at U to b at V, with a walk of 100 s and a gap of 180 s.
const junction = `
	station S
	stop U station=S
	stop V station=S
	walk U V 100
	trip a line=1 A@8:00 U@8:10
	trip b line=2 V@8:13 Z@8:20
`

func TestTheWinningRuleGovernsAChange(t *testing.T) {
	banned := change{needs: model.Never}
	for rules, want := range map[string]change{
		"":                        {165, 100},
		"rule V U ban":            {165, 100},
		"rule V V 900":            {165, 100},
		"rule U V ban fromline=2": {165, 100},
		"rule U V 40":             {45, 40},
		"rule S S 300":            {305, 100},
		"rule U V timed":          {5, 0},
		"rule U S ban":            banned,

		"rule U V 40 \n rule U V 50":                                          {55, 50},
		"rule U V 40 \n rule U V ban":                                         banned,
		"rule U V 40 \n rule U S ban":                                         {45, 40},
		"rule S V 40 \n rule S S 50":                                          {45, 40},
		"rule S S usual toline=2 \n rule U V ban":                             {165, 100},
		"rule U V usual toline=2 \n rule U V timed fromline=1":                {165, 100},
		"rule S S 40 fromline=1 toline=2 \n rule U V ban toline=2":            {45, 40},
		"rule S S 40 totrip=b \n rule U V ban fromline=1 toline=2":            {45, 40},
		"rule S S 40 totrip=b fromline=1 \n rule U V ban fromtrip=a":          {45, 40},
		"rule U V 40 totrip=b toline=2 \n rule U V 50 fromtrip=a":             {55, 50},
		"rule S S 40 fromtrip=a totrip=b \n rule U V ban totrip=b fromline=1": {45, 40},
	} {
		o := parse(t, junction+rules)
		if got := o.change(o.visit(o.runs[0], 1), o.visit(o.runs[1], 0), &transit.Options{BoardSlack: 5 * time.Second, ChangeTime: time.Minute}); got != want {
			t.Errorf("%q: got %+v, want %+v", rules, got, want)
		}
	}
}

func TestWhichRunsAreJoined(t *testing.T) {
	const a = "network days=2 \n station S \n stop U station=S \n stop V station=S \n trip a block=x A@8:00 U@8:10 \n"
	for text, want := range map[string]string{
		"trip b block=x U@8:10 Z@9:00":                                         "[b 0]",
		"trip b block=x V@8:20 Z@9:00":                                         "[b 0]",
		"trip b block=x V@8:20:01 Z@9:00":                                      "[]",
		"trip b block=x U@8:09 Z@9:00":                                         "[]",
		"trip b block=x W@8:10 Z@9:00":                                         "[]",
		"trip b block=y U@8:10 Z@9:00":                                         "[]",
		"trip b block=x days=1 U@8:10 Z@9:00":                                  "[]",
		"trip b block=x periodic=yes U@8:10 Z@9:00 \n link a b":                "[]",
		"trip b block=x U@8:15 Z@9:00 \n trip c block=x W@8:11 Z@8:12":         "[]",
		"trip b block=x U@8:10 Z@9:00 \n nolink a b":                           "[]",
		"trip b block=x U@8:10 Z@9:00 \n link a absent":                        "[]",
		"trip b W@9:00 Z@9:30 \n trip c U@8:10 Y@9:00 \n link a b \n link a c": "[b 0 c 0]",
		"trip b days=0,1 U@8:09 Z@9:00 \n link a b":                            "[b 1]",
		"trip b days=1 U@8:10 Z@9:00 \n link a b":                              "[]",
	} {
		var got []any
		for _, next := range parse(t, a+text).runs[0].next {
			got = append(got, next.trip.ID, next.day)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%q: a leads into %v, want %s", text, got, want)
		}
	}
}

// compareLegs holds the journey of some legs against HLmcRaptor's right answer.
func compareLegs(o *Oracle, legs ...transit.Leg) (checked, compared error) {
	options := transit.Options{ChangeTime: time.Minute}
	last := legs[len(legs)-1]
	q := transit.Query{From: legs[0].From, To: last.To, At: o.Time(0), Algorithm: transit.McRaptor, Options: &options}
	j := transit.Journey{Departure: legs[0].Departure, Arrival: last.Arrival, Legs: legs}
	for _, leg := range legs {
		if leg.Mode == transit.ModeWalk {
			j.Walk += leg.Arrival.Sub(leg.Departure)
		} else if !leg.StaySeated {
			j.Rides++
		}
	}
	return o.Check(q, j), o.Reach(q.From, options).Compare(q, []transit.Journey{j})
}

// whole returns the leg that rides all of a run.
func whole(o *Oracle, run int, seated bool) transit.Leg {
	r, stops := o.runs[run], o.Timetable.Places.Stops
	return transit.Leg{
		Mode: transit.ModeRide, From: transit.Place{ID: stops[r.calls[0].Stop].ID}, To: transit.Place{ID: stops[r.calls[len(r.calls)-1].Stop].ID},
		Departure: o.Time(r.start()), Arrival: o.Time(r.end()), Stops: len(r.calls) - 1, StaySeated: seated,
		Trip: r.trip.ID, Line: o.line(r.trip.Line), ServiceDate: o.Time(model.Day / 2),
		Headsign: stops[r.calls[len(r.calls)-1].Stop].Name,
	}
}

func TestJourneysThatBreakARuleAreRefused(t *testing.T) {
	const seated = -1
	for _, c := range []struct {
		rules string
		walk  model.Seconds
		want  string
	}{
		{"rule U V 180", 100, ""},
		{"rule U V 40", 40, ""},
		{"rule U V timed", 0, ""},
		{"rule U V ban \n link a b", seated, ""},
		{"rule U V 181", 100, "after 180 s, and needs 181"},
		{"rule S S ban totrip=b", 100, "cannot be made"},
		{"rule U V 40", 100, "it is a walk of 40 s"},
		{"rule U V timed fromtrip=b", 0, "it is a walk of 100 s"},
		{"link b a", seated, "may not stay seated"},
	} {
		o := parse(t, junction+c.rules)
		legs := []transit.Leg{whole(o, 0, false), whole(o, 1, c.walk == seated)}
		if a := legs[0]; c.walk != seated {
			legs = slices.Insert(legs, 1, transit.Leg{Mode: transit.ModeWalk, From: a.To, To: legs[1].From, Departure: a.Arrival, Arrival: a.Arrival.Add(Duration(c.walk))})
		}
		if checked, compared := compareLegs(o, legs...); c.want != "" {
			routecheck.ExpectError(t, checked, c.want)
		} else if compared != nil {
			t.Errorf("%q: %v", c.rules, compared)
		}
	}
}

func TestOnlyStayingSeatedIgnoresTheBansBetweenTwoRuns(t *testing.T) {
	o := parse(t, `
		trip a block=x A@8:00 U@8:10/noalighting
		trip b block=x U@8:15/noboarding Z@8:20`)
	if _, err := compareLegs(o, whole(o, 0, false), whole(o, 1, true)); err != nil {
		t.Error(err)
	}
	err, _ := compareLegs(o, whole(o, 0, false), whole(o, 1, false))
	routecheck.ExpectError(t, err, "leg 0: no run")
	err, _ = compareLegs(o, whole(o, 1, true))
	routecheck.ExpectError(t, err, "only from a ride")
}

// A kind of rule that changed no answer of the random networks would go untested by them.
func TestEveryKindOfRuleBites(t *testing.T) {
	rules := func(drop func(model.Rule) bool) func(*model.Timetable) {
		return func(t *model.Timetable) { t.Rules = slices.DeleteFunc(t.Rules, drop) }
	}
	links := func(forbidden bool) func(*model.Timetable) {
		return func(t *model.Timetable) {
			t.Links = slices.DeleteFunc(t.Links, func(l model.TripLink) bool { return l.Forbidden == forbidden })
		}
	}
	answers := func(n *networktest.Network) (all []Outcome) {
		o, stops := build(t, n), n.Timetable.Places.Stops
		for _, from := range stops[:2] {
			reach := o.Reach(transit.Place{ID: from.ID}, transit.Options{ChangeTime: time.Minute})
			for _, to := range stops {
				all = append(all, reach.Rides(transit.Place{ID: to.ID})...)
			}
		}
		return all
	}
	for kind, drop := range map[string]func(*model.Timetable){
		"exceptions":    rules(func(r model.Rule) bool { return r.Kind == model.UsualChange }),
		"timed changes": rules(func(r model.Rule) bool { return r.Kind == model.TimedChange }),
		"minimum times": rules(func(r model.Rule) bool { return r.Kind == model.MinimumChange }),
		"bans":          rules(func(r model.Rule) bool { return r.Kind == model.BannedChange }),
		"stations":      rules(func(r model.Rule) bool { return r.From.Station != model.NoStation }),
		"lines":         rules(func(r model.Rule) bool { return r.To.Line != model.NoLine }),
		"two trips":     rules(func(r model.Rule) bool { return r.From.Trip != "" && r.To.Trip != "" }),
		"links":         links(false),
		"broken blocks": links(true),
		"blocks": func(t *model.Timetable) {
			for _, route := range t.Routes {
				for i := range route.Trips {
					route.Trips[i].Block = ""
				}
			}
		},
	} {
		bites := 0
		for seed := uint64(0); seed < 200 && bites < 3; seed++ {
			n := networktest.Ruled(seed)
			if routecheck.Check(t, n.Timetable); len(n.Timetable.Places.Stops) > 12 {
				continue // slow
			}
			with := answers(n)
			drop(n.Timetable)
			bites += count(!slices.Equal(with, answers(n)))
		}
		if bites < 3 {
			t.Errorf("%s change the answers of only %d networks", kind, bites)
		}
	}
}

func TestNoWalkPassesThroughATerminal(t *testing.T) {
	o := parse(t, `
		stop A
		stop B terminal=yes
		stop C
		walk A B 10
		walk B C 10
		walk A C 100`)
	if got := [...]model.Seconds{o.walking.time(0, 1), o.walking.time(1, 2), o.walking.time(0, 2)}; got != [...]model.Seconds{10, 10, 100} {
		t.Errorf("the walks to, from and past it take %v", got)
	}
}
