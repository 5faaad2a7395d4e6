package transit_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/transit"
)

// These answers are worked out from the rules, so they check the oracle too. All lead from A to Z.
func TestSmallCases(t *testing.T) {
	for _, c := range []struct {
		name, network string
		algorithm     transit.Algorithm
		options       transit.Options
		arriveBy      bool
		want          string
	}{{
		name: "a ride slower than walking saves a walk, from a stop farther out than the origin",
		network: `walk A Z 930
			walk C Z 676
			transfer B C 360
			trip out A@8:00 B@8:01
			trip slow C@8:10 Z@8:30`,
		algorithm: transit.McRaptor,
		want:      "[08:00:00-08:15:30 08:00:00-08:30:00]",
	}, {
		name: "the same, backward",
		network: `walk A Z 930
			walk A B 676
			transfer B C 360
			trip slow A@7:20 B@7:40
			trip in C@7:59 Z@8:00`,
		algorithm: transit.McRaptor, arriveBy: true,
		want: "[07:44:30-08:00:00 07:20:00-08:00:00]",
	}, {
		name: "slack counts at each boarding, and a stop's own change time at all but the first",
		network: `stop A change=600
			stop B change=30
			trip first A@8:01 B@8:10
			trip tight B@8:11:29 Z@8:20
			trip second B@8:11:30 Z@8:21`,
		algorithm: transit.CSA, options: transit.Options{BoardSlack: time.Minute, ChangeTime: time.Hour},
		want: "[08:00:00-08:21:00]",
	}, {
		name: "a ride and a change fit in one minute, by the stop's own change time",
		network: `stop B change=5
			trip first A@8:00 C@8:01 B@8:01:54
			trip second B@8:01:59 Z@8:05`,
		algorithm: transit.CSA, options: transit.Options{ChangeTime: time.Hour},
		want: "[08:00:00-08:05:00]",
	}, {
		name: "rides of 0 s connect in any order",
		network: `trip a C@8:00 Z@8:00
			trip b B@8:00 C@8:00
			trip c A@8:00 B@8:00`,
		algorithm: transit.CSA,
		want:      "[08:00:00-08:00:00]",
	}, {
		name: "a profile drops what a later departure beats, and what walking equals",
		network: `walk A Z 3600
			trip equal A@8:00 Z@9:00
			trip good A@8:30 Z@9:10
			trip beaten A@9:00 Z@9:50
			trip later A@9:00:01 Z@9:50`,
		algorithm: transit.ProfileCSA,
		want:      "[08:30:00-09:10:00]",
	}} {
		n := networktest.Parse(t, c.network)
		o, err := oracle.New(n)
		if err != nil {
			t.Fatal(err)
		}
		q := transit.Query{
			From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: o.Time(8 * 3600), Range: time.Hour,
			Algorithm: c.algorithm, ArriveBy: c.arriveBy, Options: &c.options,
		}
		journeys := search(t, open(t, n.Write(t)), q)
		var got []string
		for _, j := range journeys {
			got = append(got, j.Departure.Format(time.TimeOnly)+"-"+j.Arrival.Format(time.TimeOnly))
		}
		if err := o.Reach(q.From, c.options).Compare(q, journeys); err != nil || fmt.Sprint(got) != c.want {
			t.Errorf("%s: got %v, want %s; against brute force: %v", c.name, got, c.want, err)
		}
	}
}
