package index

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// The exits of a call are the out-hubs of its stop that are worth getting off for. Any other is reached sooner, on every
// run, by getting off at the next call or at the one before. A vehicle outpaces a walker, so most are.

// KeepsExits reports whether the Exits hold for a run.
func (t *Timetable) KeepsExits(route RouteID, run int32) bool {
	return t.Planned == nil || t.Route(route).Runs[run].Profile < t.Planned[route]
}

// ExitFinder makes a timetable's Exits, route by route.
type ExitFinder struct {
	labels *model.Lists[Hub]
	other  []model.Seconds // per hub: its time by the neighbouring calls; model.Never between uses
}

// NewExitFinder returns a finder for the labels of unrestricted walking.
func NewExitFinder(walks *Labeling) *ExitFinder {
	return &ExitFinder{&walks.Out.Hubs, slices.Repeat([]model.Seconds{model.Never}, walks.Hubs())}
}

// Find returns the exits of each call of a route.
func (f *ExitFinder) Find(r *Route) (exits model.Lists[Hub]) {
	least, most := r.leastRides(nil), r.mostSteps()
	exits.Add()
	for position := 1; position < len(r.Calls); position++ {
		before := f.offer(r.Calls[position-1], -least[position-1])
		var after []Hub
		if position+1 < len(r.Calls) {
			after = f.offer(r.Calls[position+1], most[position])
		}
		for _, hub := range f.labels.At(int(r.Calls[position].Stop())) {
			// Ties stay, or two calls might leave a hub to each other. So does the way to the stop itself.
			if hub.Time <= f.other[hub.ID] || hub.Time == 0 {
				exits.Items = append(exits.Items, hub)
			}
		}
		exits.Add()
		f.forget(before)
		f.forget(after)
	}
	return exits
}

// offer notes the hubs of a call that one reaches at a time, and returns them.
func (f *ExitFinder) offer(call Call, time model.Seconds) []Hub {
	if call&NoAlighting != 0 {
		return nil
	}
	label := f.labels.At(int(call.Stop()))
	for _, hub := range label {
		f.other[hub.ID] = min(f.other[hub.ID], time+hub.Time)
	}
	return label
}

func (f *ExitFinder) forget(label []Hub) {
	for _, hub := range label {
		f.other[hub.ID] = model.Never
	}
}

// mostSteps returns the longest time of any profile from the arrival at each call to that at the next.
func (r *Route) mostSteps() []model.Seconds {
	most := make([]model.Seconds, len(r.Calls)-1)
	for row := 0; row < len(r.low); row += r.stride {
		for i := range most {
			most[i] = max(most[i], r.Offset(row+i+1)-r.Offset(row+i))
		}
	}
	return most
}

func (n *Network) validExits() bool {
	exits := &n.Timetable.Exits
	return (exits.Valid(0) || exits.Valid(len(n.Timetable.Calls.Items))) &&
		every(exits.Items, func(h Hub) bool { return below(h.ID, n.Meta.Hubs) && below(h.Time, model.Never) })
}
