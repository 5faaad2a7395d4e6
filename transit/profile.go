package transit

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/reference"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// streetProfile is how one traveller gets along the streets: a graph with its labels, and the speed-ups that were
// computed for it. The searches know nothing else of travellers.
type streetProfile struct {
	traveller                Traveller
	walking                  *index.Walking
	unrestricted, restricted walks
	landmarks                *index.Landmarks // or nil
}

// walks are those between rides, for one kind of walking.
type walks struct {
	labels        *index.Labeling
	rules         *constraints.Rules
	transfers     *model.Lists[hublist.Entry] // or nil
	prunedOutHubs bool                        // whether those of the timetable were computed for these labels
	reference     *reference.Network
}

func profilesOf(x *index.Network) []*streetProfile {
	onFoot := newProfile(x, OnFoot, &x.Walking, false)
	// The night has computed the landmarks, the pruned out-hubs and the slack of the rules for this profile alone.
	onFoot.unrestricted = newWalks(x, constraints.Walks{Labels: &x.Walking.Unrestricted, NoThroughWalk: x.Walking.Terminals, HasSlack: true})
	onFoot.unrestricted.prunedOutHubs = true
	if len(x.Landmarks.Stops) > 0 {
		onFoot.landmarks = &x.Landmarks
	}
	if x.Meta.Wheelchair == nil {
		return []*streetProfile{onFoot}
	}
	return []*streetProfile{onFoot, newProfile(x, Wheelchair, &x.Wheelchair.Walking, true)}
}

// newProfile returns one with no speed-up but its own plain transfers. If walks must fit, a stated change time is only a least time.
func newProfile(x *index.Network, traveller Traveller, w *index.Walking, mustFit bool) *streetProfile {
	p := &streetProfile{
		traveller: traveller, walking: w,
		unrestricted: newWalks(x, constraints.Walks{Labels: &w.Unrestricted, NoThroughWalk: w.Terminals, MustFit: mustFit}),
		restricted:   newWalks(x, constraints.Walks{Labels: &w.Restricted, Restricted: true, NoThroughWalk: w.Terminals, MustFit: mustFit}),
	}
	if w.Transfers.Len() > 0 {
		p.restricted.transfers = &w.Transfers
	}
	return p
}

func newWalks(x *index.Network, w constraints.Walks) walks {
	return walks{labels: w.Labels, rules: constraints.New(&x.Timetable, w), reference: reference.New(&x.Timetable, w.Labels)}
}

func (s *settings) walks() *walks {
	if s.restricted {
		return &s.profile.restricted
	}
	return &s.profile.unrestricted
}

// searchNetwork returns what a search with some settings is asked of, if it sets out up to some delay after its time.
func (s *settings) searchNetwork(delay model.Seconds, switches tuning.Switches) search.Network {
	t, w := &s.timetable, s.walks()
	n := search.Network{
		Timetable: t.Timetable, Copies: &t.snapshot.Copies, Switches: switches,
		Labels: w.labels, Restricted: s.restricted, Rules: w.rules, Transfers: w.transfers,
	}
	if t.view == nil {
		n.Connections = &t.snapshot.Connections
	}
	if w.prunedOutHubs && t.Exits.Len() > 0 {
		n.PrunedOutHubs = &t.Exits
	}
	if period, tooFast := s.period(delay), t.snapshot.tooFast; period.Last < tooFast.First || tooFast.Last < period.First {
		n.Landmarks = s.profile.landmarks
	}
	return n
}
