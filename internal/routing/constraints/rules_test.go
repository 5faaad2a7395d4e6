package constraints_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

// The change is from the first feeder at B to the first train at C. Its walk takes 120 s, and its change time 60.
func TestGapIsWhatARuleMakesOfAChange(t *testing.T) {
	for _, c := range []struct {
		rows    string
		mustFit bool
		want    constraints.Gap
	}{
		{"", false, constraints.Gap{Time: 180, Walk: 120}},
		{"rule B C 300", false, constraints.Gap{Time: 300, Walk: 120}},
		{"rule B C 30", false, constraints.Gap{Time: 30, Walk: 30}},
		{"rule B C 30", true, constraints.Gap{Time: 120, Walk: 120}},
		{"rule B C timed", false, constraints.Gap{}},
		{"rule B C ban", false, constraints.Gap{Time: model.Never, Walk: 120}},
		{"rule C B ban", false, constraints.Gap{Time: 180, Walk: 120}},
		{"rule B C ban totrip=train2", false, constraints.Gap{Time: 180, Walk: 120}},
		{"rule B C ban\nrule B C 200 fromtrip=feeder1", false, constraints.Gap{Time: 200, Walk: 120}},
	} {
		town := st.Parse(t, st.Choices+c.rows)
		rules := constraints.New(town.Timetable, constraints.Walks{Labels: town.Labels, MustFit: c.mustFit})
		got := rules.Gap(firstRunAt(town, "B"), firstRunAt(town, "C"), 120, 60)
		if got.Time = min(got.Time, model.Never); got != c.want {
			t.Errorf("%q, must fit %t: got %+v, want %+v", c.rows, c.mustFit, got, c.want)
		}
	}
}

// firstRunAt returns the earliest vehicle that calls at a stop.
func firstRunAt(town *st.Town, name string) constraints.End {
	end, earliest := constraints.End{Stop: town.Stop(name)}, model.Never
	for id := range index.RouteID(town.Timetable.Calls.Len()) {
		route := town.Timetable.Route(id)
		if slices.ContainsFunc(route.Calls, func(c index.Call) bool { return c.Stop() == end.Stop }) && route.Departure(0, 0) < earliest {
			end.Who, earliest = town.Timetable.Identity(id, 0), route.Departure(0, 0)
		}
	}
	return end
}

func TestOnlyABrokenRuleMakesALenientSearchRunAgain(t *testing.T) {
	other := errors.New("other")
	for _, c := range []struct {
		first, want error
		tries       []bool
	}{{nil, nil, []bool{true}}, {other, other, []bool{true}}, {constraints.ErrForbidden, nil, []bool{true, false}}} {
		var tries []bool
		err := constraints.LenientFirst(func(lenient bool) error {
			tries = append(tries, lenient)
			if lenient {
				return c.first
			}
			return nil
		})
		if !errors.Is(err, c.want) || !slices.Equal(tries, c.tries) {
			t.Errorf("after %v: tried %v, and got %v", c.first, tries, err)
		}
	}
}
