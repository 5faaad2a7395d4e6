package gtfs

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// interpolate fills the blank times of a trip whose first and last rows are timed.
func (r *reader) interpolate(rows []stopTime) {
	var lengths []float64
	from := 0
	for to := 1; to < len(rows); to++ {
		if rows[to].Arrival == blank {
			continue
		}
		if gap := rows[from : to+1]; len(gap) > 2 {
			lengths = r.measure(lengths, gap)
			start, duration := gap[0].Departure, float64(rows[to].Arrival-gap[0].Departure)
			for i := 1; i < len(gap)-1; i++ {
				time := start + model.Seconds(math.Round(duration*lengths[i]/lengths[len(gap)-1]))
				gap[i].Arrival, gap[i].Departure = time, time
			}
		}
		from = to
	}
}

// measure returns how far each row lies from the first: along the shape, else as the crow flies,
// else in stops. A measure is used only if it holds for every leg, and gives the whole a length.
func (r *reader) measure(lengths []float64, rows []stopTime) []float64 {
	for _, leg := range [...]func(a, b *stopTime) float64{alongShape, r.betweenStops, oneStop} {
		lengths = append(lengths[:0], 0)
		for i := range rows[1:] {
			length := leg(&rows[i], &rows[i+1])
			if length < 0 {
				break
			}
			lengths = append(lengths, lengths[i]+length)
		}
		if len(lengths) == len(rows) && lengths[len(rows)-1] > 0 {
			break
		}
	}
	return lengths
}

// The measures of a leg are negative where they do not apply.

func alongShape(a, b *stopTime) float64 {
	if a.distance < 0 {
		return -1
	}
	return float64(b.distance) - float64(a.distance)
}

func (r *reader) betweenStops(a, b *stopTime) float64 {
	from, to := r.locations.items[a.Call.Stop()].point, r.locations.items[b.Call.Stop()].point
	if from == geo.Nowhere || to == geo.Nowhere {
		return -1
	}
	return geo.Distance(from, to)
}

func oneStop(_, _ *stopTime) float64 { return 1 }
