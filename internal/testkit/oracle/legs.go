package oracle

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// way is how a leg on the streets is made, and how long it takes: model.Never if it cannot be.
type way struct {
	mode transit.Mode
	time model.Seconds
}

func modeOf(options *transit.Options) transit.Mode {
	if options.Traveller == transit.Bicycle {
		return transit.ModeBicycle
	}
	return transit.ModeWalk
}

func (o *Oracle) firstLeg(from, to end, options *transit.Options) way {
	return o.best(from, to, options, options.FirstLeg == transit.ModeBicycle, options.ParkTime).within(options.MaxFirstLeg)
}

func (o *Oracle) lastLeg(from, to end, options *transit.Options) way {
	return o.best(from, to, options, options.LastLeg == transit.ModeBicycle, options.ParkTime).within(options.MaxLastLeg)
}

// directLeg is the journey of no rides.
func (o *Oracle) directLeg(from, to end, options *transit.Options) way {
	w := o.best(from, to, options, options.FirstLeg == transit.ModeBicycle || options.LastLeg == transit.ModeBicycle, 0)
	w.time = min(w.within(options.MaxFirstLeg).time, w.within(options.MaxLastLeg).time)
	return w
}

func (w way) within(limit time.Duration) way {
	if limit != 0 && Duration(w.time) > max(limit, 0) {
		w.time = model.Never
	}
	return w
}

// best walks, unless it may cycle and that is quicker.
func (o *Oracle) best(from, to end, options *transit.Options, mayCycle bool, park time.Duration) way {
	walked := way{modeOf(options), o.walk(from, to, options)}
	if !mayCycle || options.Traveller == transit.Bicycle {
		return walked
	}
	from, fromFound := o.cycling.own(from)
	to, toFound := o.cycling.own(to)
	if !fromFound || !toFound {
		return walked
	}
	if cycled := o.cycling.walking.between(from, to) + seconds(park); cycled < walked.time {
		return way{transit.ModeBicycle, cycled}
	}
	return walked
}

// own places an end of another traveller's oracle on this one's streets.
func (o *Oracle) own(e end) (_ end, found bool) {
	if !e.place.HasPosition || !e.point {
		return e, true
	}
	if !o.Locates(pointOf(e.place.Position)) {
		return e, false
	}
	return o.end(e.place), true
}

// slowdown returns how many times as long the walks take at the speed of some options.
func (o *Oracle) slowdown(options *transit.Options) float64 {
	if options.WalkSpeed == 0 || options.Traveller == transit.Bicycle {
		return 1
	}
	return float64(o.Footpaths.Speed) / options.WalkSpeed
}

type pacedWalk struct {
	from, to transit.Place
	options  transit.Options
}

// paced returns a walk's time at the speed of some options. That may be up to 2 s longer than the scaled time, and the
// searches are exact for whatever it is. So the oracle asks the Artifact, and panics if its answer is not that near.
// The walk to a vertex is just rounded up.
func (o *Oracle) paced(from, to end, own model.Seconds, options *transit.Options) model.Seconds {
	const tolerance = 1e-6
	scaled := float64(own) * o.slowdown(options)
	switch none := (transit.Place{}); {
	case own >= model.Never || o.slowdown(options) == 1:
		return own
	case from.place == none || to.place == none:
		return model.Seconds(math.Ceil(scaled - tolerance))
	}
	key := pacedWalk{from.place, to.place, transit.Options{
		Traveller: options.Traveller, Walking: options.Walking, WalkSpeed: options.WalkSpeed, MaxDuration: transit.MaxDuration,
	}}
	if _, known := o.pacedWalks[key]; !known {
		walks, err := o.Artifact.Search(context.Background(), transit.Query{From: key.from, To: key.to, Algorithm: transit.Walk, Options: &key.options})
		if len(walks) != 1 || math.Abs(walks[0].Walk.Seconds()-scaled-1) > 1+tolerance {
			panic(fmt.Sprintf("the walk %+v takes %.2f s when scaled, and the artifact says %+v, %v", key, scaled, walks, err))
		}
		o.pacedWalks[key] = seconds(walks[0].Walk)
	}
	return o.pacedWalks[key]
}
