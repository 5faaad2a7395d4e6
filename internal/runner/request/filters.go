package request

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// Filters narrow down what a search may use. The zero value allows all.
type Filters struct {
	Traveller            transit.Traveller
	Vehicles, AvoidLines string
	MaxRides             MaxRides
	MaxWalk              MaxWalk
	IgnoreLive           bool
}

// MaxRides is transit's: zero for any number.
type MaxRides int

// UnmarshalText reads a number from 0 on.
func (m *MaxRides) UnmarshalText(text []byte) error {
	n, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 31)
	if err != nil {
		return fmt.Errorf("%q is not a whole number of rides, from 0 on", text)
	}
	*m = cmp.Or(MaxRides(n), transit.None)
	return nil
}

// MaxWalk is transit's: zero for any time.
type MaxWalk time.Duration

// UnmarshalText reads it as a Duration is read.
func (m *MaxWalk) UnmarshalText(text []byte) error {
	err := parseDuration((*time.Duration)(m), text, transit.MaxDuration)
	*m = cmp.Or(*m, transit.None)
	return err
}

func (f Filters) apply(o *transit.Options) {
	o.Traveller, o.Vehicles, o.AvoidLines, o.IgnoreLive = f.Traveller, f.Vehicles, f.AvoidLines, f.IgnoreLive
	o.MaxRides, o.MaxWalk = int(f.MaxRides), time.Duration(f.MaxWalk)
}

// hindrance is a filter that is in force.
type hindrance struct {
	what string
	lift func(*transit.Options)
}

func filtersIn(o *transit.Options) (all []hindrance) {
	add := func(inForce bool, what string, lift func(*transit.Options)) {
		if inForce {
			all = append(all, hindrance{what, lift})
		}
	}
	add(o.MaxWalk != 0, "the limit on walking ("+render.Span(max(o.MaxWalk, 0))+")", func(o *transit.Options) { o.MaxWalk = 0 })
	add(o.MaxFirstLeg != 0, "the limit on the first leg ("+render.Span(max(o.MaxFirstLeg, 0))+")", func(o *transit.Options) { o.MaxFirstLeg = 0 })
	add(o.MaxLastLeg != 0, "the limit on the last leg ("+render.Span(max(o.MaxLastLeg, 0))+")", func(o *transit.Options) { o.MaxLastLeg = 0 })
	add(o.MaxRides != 0, fmt.Sprintf("the limit on rides (%d)", max(o.MaxRides, 0)), func(o *transit.Options) { o.MaxRides = 0 })
	add(o.AvoidLines != "", "the filter on lines (not "+o.AvoidLines+")", func(o *transit.Options) { o.AvoidLines = "" })
	add(o.Vehicles != "", "the filter on vehicles (only "+o.Vehicles+")", func(o *transit.Options) { o.Vehicles = "" })
	add(o.Traveller == transit.Wheelchair, "the need for a step-free way", func(o *transit.Options) { o.Traveller = transit.OnFoot })
	add(o.Traveller == transit.Bicycle, "the need to take a bicycle along", func(o *transit.Options) { o.Traveller = transit.OnFoot })
	return all
}

func listed(hindrances []hindrance) string {
	var names []string
	for _, h := range hindrances {
		names = append(names, h.what)
	}
	return strings.Join(names, " and ")
}

// whichFilter blames the filter without which a query has a journey, or else all together. It is empty if none is to blame.
func (n *Network) whichFilter(ctx context.Context, q transit.Query) (string, error) {
	asked, each := *q.Options, filtersIn(q.Options)
	if !asked.IgnoreLive && len(n.Updates()) > 0 {
		each = append(each, hindrance{"the live updates", func(o *transit.Options) { o.IgnoreLive = true }})
	}
	trials := slices.Collect(slices.Chunk(each, 1))
	if len(each) > 1 {
		trials = append(trials, each)
	}
	for _, lifted := range trials {
		options := asked
		for _, h := range lifted {
			h.lift(&options)
		}
		q.Options, options.Paths = &options, false
		if journeys, err := n.Search(ctx, q); err != nil || len(journeys) > 0 {
			return "there would be one without " + listed(lifted), err
		}
	}
	return "", nil
}
