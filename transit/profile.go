package transit

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/pace"
	"github.com/hubwalk/hubwalk/internal/routing/reference"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// streetProfile is how one traveller gets along the streets at one pace: a graph with its labels, and the speed-ups
// that were computed for them. The searches know nothing else of travellers.
type streetProfile struct {
	traveller Traveller
	walking   *index.Walking // at its own pace
	labels    pace.Labels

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

func profilesOf(x *index.Network) (profiles []*streetProfile) {
	for _, traveller := range x.Meta.Travellers() {
		w := x.WalkingFor(traveller)
		p := newProfile(x, Traveller(traveller), pace.Own(w))
		if w.Transfers.Len() > 0 {
			p.restricted.transfers = &w.Transfers
		}
		profiles = append(profiles, p)
	}
	// The night has computed the landmarks, the pruned out-hubs and the slack of the rules for this profile alone.
	onFoot := profiles[0]
	onFoot.unrestricted = newWalks(x, constraints.Walks{Labels: &x.Walking.Unrestricted, NoThroughWalk: x.Walking.Terminals, HasSlack: true})
	onFoot.unrestricted.prunedOutHubs = true
	if len(x.Landmarks.Stops) > 0 {
		onFoot.landmarks = &x.Landmarks
	}
	return profiles
}

// newProfile returns one without speed-ups. Operators state their change times for a walker of the usual pace,
// so anyone else's walk must fit too.
func newProfile(x *index.Network, traveller Traveller, labels pace.Labels) *streetProfile {
	w, mustFit := x.WalkingFor(model.Traveller(traveller)), traveller != OnFoot || labels.Slower()
	return &streetProfile{
		traveller: traveller, walking: w, labels: labels,
		unrestricted: newWalks(x, constraints.Walks{Labels: labels.Unrestricted, NoThroughWalk: w.Terminals, MustFit: mustFit}),
		restricted:   newWalks(x, constraints.Walks{Labels: labels.Restricted, Restricted: true, NoThroughWalk: w.Terminals, MustFit: mustFit}),
	}
}

func newWalks(x *index.Network, w constraints.Walks) walks {
	return walks{labels: w.Labels, rules: constraints.New(&x.Timetable, w), reference: reference.New(&x.Timetable, w.Labels)}
}

// pacedKey names a street profile at another pace than its own.
type pacedKey struct {
	own  *streetProfile
	pace pace.Pace
}

// atPace returns a street profile with all its walks scaled.
func (n *Network) atPace(own *streetProfile, p pace.Pace) (*streetProfile, error) {
	if !p.Scales() {
		return own, nil
	}
	return n.paced.get(pacedKey{own, p}, func() (*streetProfile, error) {
		scaled := newProfile(n.index, own.traveller, p.Labels(own.walking))
		scaled.landmarks = p.Landmarks(own.landmarks)
		return scaled, nil
	})
}

func (p *streetProfile) size() int { return p.labels.Bytes() }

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
	if s.profile.labels.Scales() {
		n.Rounding = pace.Rounding
	}
	if t.view == nil {
		n.Connections = &t.snapshot.Connections
	}
	if w.prunedOutHubs && t.PrunedHubs.Len() > 0 {
		n.PrunedOutHubs = &t.PrunedHubs
	}
	if period, tooFast := s.period(delay), t.snapshot.tooFast; period.Last < tooFast.First || tooFast.Last < period.First {
		n.Landmarks = s.profile.landmarks
	}
	return n
}
