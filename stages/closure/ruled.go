package closure

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// way says that one can walk from each of some stops to each of some others, as a rule of type 1 or 2 does.
type way struct {
	from, to []model.StopID
	time     model.Seconds // as stated
	standing standing
}

// standing says how well a stated time tells that of the walk; the lowest does best. A minimum time for all
// trips stands at the number of stations that its rule names.
type standing int8

// noWalk is the standing of a timed change, and of a rule for some trips or lines.
const noWalk standing = 3

// vouchedWays returns a way for each two places that rules join, with the best of their times.
func vouchedWays(rules []model.Rule, stations *model.Lists[model.StopID]) (ways []way) {
	type place struct {
		stop    model.StopID
		station model.StationID
	}
	known := map[[2]place]int{}
	for _, rule := range rules {
		if !rule.IsTransfer() {
			continue
		}
		w, stops := way{time: rule.Time}, [2][]model.StopID{}
		var key [2]place
		for i, end := range [...]model.RuleEnd{rule.From, rule.To} {
			if end.Station == model.NoStation {
				key[i], stops[i] = place{end.Stop, end.Station}, []model.StopID{end.Stop}
			} else {
				key[i], stops[i] = place{station: end.Station}, stations.At(int(end.Station))
				w.standing++
			}
		}
		if w.from, w.to = stops[0], stops[1]; rule.Kind != model.MinimumChange || !rule.ForAllTrips() {
			w.standing = noWalk
		}
		if i, ok := known[key]; !ok {
			known[key], ways = len(ways), append(ways, w)
		} else if w.compare(&ways[i]) < 0 {
			ways[i] = w
		}
	}
	return ways
}

// compare puts the way whose time counts first.
func (w *way) compare(other *way) int {
	return cmp.Or(cmp.Compare(w.standing, other.standing), cmp.Compare(other.time, w.time))
}

// missingWays returns a transfer for each pair of a way that the footpaths do not join, in order of From and To.
func missingWays(ctx context.Context, ways []way, streets *reach, places *model.Places, speed geo.Speed) ([]model.Transfer, error) {
	ways = slices.Clone(ways)
	slices.SortStableFunc(ways, func(a, b way) int { return a.compare(&b) })
	leaving := waysByStop(ways, len(places.Stops))
	lastFrom := slices.Repeat([]model.StopID{-1}, len(places.Stops))
	var missing []model.Transfer
	for from := range model.StopID(len(places.Stops)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		streets.start(from)
		first := len(missing)
		lastFrom[from] = from
		for _, w := range leaving.At(int(from)) {
			for _, to := range w.to {
				if lastFrom[to] != from && !streets.leadsTo(to) {
					missing = append(missing, model.Transfer{From: from, To: to, Time: w.guess(places.Stops[from].Point, places.Stops[to].Point, speed)})
				}
				lastFrom[to] = from
			}
		}
		slices.SortFunc(missing[first:], func(a, b model.Transfer) int { return cmp.Compare(a.To, b.To) })
	}
	return missing, nil
}

// guess returns the time of a walk of which the footpaths know nothing.
func (w *way) guess(from, to geo.Point, speed geo.Speed) model.Seconds {
	if w.standing != noWalk || from == geo.Nowhere || to == geo.Nowhere || speed == 0 {
		return w.time
	}
	return model.Seconds(min(math.Round(speed.Seconds(geo.Distance(from, to))), float64(model.MaxEdge)))
}

func waysByStop(ways []way, stops int) model.Lists[*way] {
	return model.Group(stops, func(add func(int, *way)) {
		for i := range ways {
			for _, from := range ways[i].from {
				add(int(from), &ways[i])
			}
		}
	})
}

// addWays adds the pairs of each way, with the times that the walks take.
func (s *sketch) addWays(ctx context.Context, ways []way, walking *graph.Search, stops int) error {
	leaving, layers := waysByStop(ways, stops), map[*way]*layer{}
	for from := range model.VertexID(stops) {
		if err := ctx.Err(); err != nil {
			return err
		}
		walking.Start(from)
		walking.Next(0)
		for _, w := range leaving.At(int(from)) {
			crowded := len(w.from)*len(w.to) > crowd*crowd
			for _, to := range w.to {
				if time := walking.TimeTo(model.VertexID(to), model.MaxEdge); !crowded && time < model.Never {
					s.addEdge(from, model.VertexID(to), time)
				}
			}
			if crowded {
				if layers[w] == nil {
					layers[w] = s.newLayer(w.to, model.Never)
				}
				layers[w].add(walking)
				s.layers[from] = append(s.layers[from], layers[w])
			}
		}
	}
	return nil
}
