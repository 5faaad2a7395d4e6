package index

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// The pruned out-hubs of a call are the out-hubs of its stop that are worth getting off for. Any other is reached sooner, on every
// run, by getting off at the next call or at the one before. A vehicle outpaces a walker, so most are.

// KeepsPrunedHubs reports whether the PrunedHubs hold for a run.
func (t *Timetable) KeepsPrunedHubs(route RouteID, run int32) bool {
	return t.Planned == nil || t.Route(route).Runs[run].Profile < t.Planned[route]
}

// HubPruner makes a timetable's PrunedHubs, route by route.
type HubPruner struct {
	labels *model.Lists[Hub]
	other  []model.Seconds // per hub: its time by the neighbouring calls; model.Never between uses
}

// NewHubPruner returns a pruner for the labels of unrestricted walking.
func NewHubPruner(walks *Labeling) *HubPruner {
	return &HubPruner{&walks.Out.Hubs, slices.Repeat([]model.Seconds{model.Never}, walks.Hubs())}
}

// Find returns the pruned out-hubs of each call of a route.
func (p *HubPruner) Find(r *Route) (prunedHubs model.Lists[Hub]) {
	least, most := r.leastRides(nil), r.mostSteps()
	prunedHubs.Add()
	for position := 1; position < len(r.Calls); position++ {
		before := p.offer(r.Calls[position-1], -least[position-1])
		var after []Hub
		if position+1 < len(r.Calls) {
			after = p.offer(r.Calls[position+1], most[position])
		}
		for _, hub := range p.labels.At(int(r.Calls[position].Stop())) {
			// Ties stay, or two calls might leave a hub to each other. So does the way to the stop itself.
			if hub.Time <= p.other[hub.ID] || hub.Time == 0 {
				prunedHubs.Items = append(prunedHubs.Items, hub)
			}
		}
		prunedHubs.Add()
		p.forget(before)
		p.forget(after)
	}
	return prunedHubs
}

// offer notes the hubs of a call that one reaches at a time, and returns them.
func (p *HubPruner) offer(call Call, time model.Seconds) []Hub {
	if call&NoAlighting != 0 {
		return nil
	}
	label := p.labels.At(int(call.Stop()))
	for _, hub := range label {
		p.other[hub.ID] = min(p.other[hub.ID], time+hub.Time)
	}
	return label
}

func (p *HubPruner) forget(label []Hub) {
	for _, hub := range label {
		p.other[hub.ID] = model.Never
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

func (n *Network) validPrunedHubs() bool {
	prunedHubs := &n.Timetable.PrunedHubs
	return (prunedHubs.Valid(0) || prunedHubs.Valid(len(n.Timetable.Calls.Items))) &&
		every(prunedHubs.Items, func(h Hub) bool { return below(h.ID, n.Meta.Hubs) && below(h.Time, model.Never) })
}
