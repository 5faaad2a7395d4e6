package motis

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

const maxMatches = transit.MaxSuggestions

// The values of MOTIS's LocationType.
const aStop, anAddress, aPlace = "STOP", "ADDRESS", "PLACE"

// match is MOTIS's Match.
type match struct {
	Type   string     `json:"type"`
	Name   string     `json:"name"`
	ID     string     `json:"id"`
	Lat    float64    `json:"lat"`
	Lon    float64    `json:"lon"`
	Street string     `json:"street,omitempty"`
	Zone   string     `json:"tz"`
	Modes  []mode     `json:"modes,omitempty"`
	Score  int        `json:"score"` // its rank: as with MOTIS, the least is the best
	Tokens [][2]int   `json:"tokens"`
	Areas  []struct{} `json:"areas"`
}

// finder chooses the matches of a request among candidates.
type finder struct {
	types []string // all, if it is empty
	modes modeSet
	box   box
	count int
}

func (p *parameters) finder(usualCount int) finder {
	count, _ := p.count("numResults")
	f := finder{box: wholeWorld, count: min(cmp.Or(count, usualCount), maxMatches)}
	f.types, _ = p.choices("type", anAddress, aPlace, aStop)
	return f
}

func (f finder) wants(kind string) bool { return len(f.types) == 0 || slices.Contains(f.types, kind) }

// matches keeps the order of the candidates, among which a street is a point with a name.
// The stops of one name and place make one match, as a rider thinks of them.
func (f finder) matches(ctx context.Context, n *request.Network, candidates []transit.Place) ([]match, error) {
	matches, listed := []match{}, map[string]bool{}
	for _, candidate := range candidates {
		if len(matches) == f.count {
			break
		}
		if !f.box.holds(candidate) {
			continue
		}
		m, err := matchOf(n, candidate)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if m.Score = len(matches); !listed[m.ID] && f.wants(m.Type) && (m.Type != aStop || f.modes.allowsAny(m.Modes)) {
			matches = append(matches, m)
		}
		listed[m.ID] = true
	}
	return matches, nil
}

// matchOf gives a street its position for an id, which a plan then takes as it takes a stop's.
func matchOf(n *request.Network, p transit.Place) (m match, err error) {
	m = match{Type: anAddress, ID: p.Position.String(), Street: p.Name, Tokens: [][2]int{}, Areas: []struct{}{}}
	if p.ID != "" {
		if p, err = withNamesakes(n, p); err != nil {
			return m, err
		}
		m.Type, m.ID, m.Street = aStop, p.ID, ""
		m.Modes, err = modesAt(n, p)
	}
	m.Name, m.Lat, m.Lon, m.Zone = p.Name, p.Position.Lat, p.Position.Lon, n.Info.Start.Location().String()
	return m, err
}

func readGeocode(p *parameters) answerer {
	p.require("text")
	text, f := p.text("text"), p.finder(10)
	f.modes = p.modes("mode")
	if p.value("min") != "" || p.value("max") != "" {
		f.box = p.box()
	}
	near, biased := p.position("place")
	return func(ctx context.Context, n *request.Network) (any, error) {
		candidates, err := f.named(n, text)
		if err != nil {
			return nil, err
		}
		if biased {
			sortNamesakes(candidates, near)
		}
		return f.matches(ctx, n, candidates)
	}
}

// named returns the candidates for a text, the best first. Good matches of a type that is not wanted must not crowd out the others.
func (f finder) named(n *request.Network, text string) ([]transit.Place, error) {
	switch {
	case !f.wants(anAddress):
		return n.Stops(text)
	case !f.wants(aStop):
		streets, err := n.FindStreets(text, maxMatches)
		return each(streets, transit.Street.Place), err
	}
	suggestions, err := n.Suggest(text, maxMatches)
	return each(suggestions, func(s transit.Suggestion) transit.Place { return s.Place }), err
}

// sortNamesakes brings the places of each name to where the first of them is, the nearest to a position first.
func sortNamesakes(places []transit.Place, near transit.Position) {
	rank := map[string]int{}
	for i, p := range slices.Backward(places) {
		rank[p.Name] = i
	}
	slices.SortStableFunc(places, func(a, b transit.Place) int {
		return cmp.Or(cmp.Compare(rank[a.Name], rank[b.Name]), nearer(near, a, b))
	})
}

func nearer(to transit.Position, a, b transit.Place) int {
	return cmp.Compare(to.Distance(a.Position), to.Distance(b.Position))
}

// stopsPerMatch is how many of the nearest stops are looked at for each match, since the stops of a station make only one.
const stopsPerMatch = 50

func readReverseGeocode(p *parameters) answerer {
	p.require("place")
	position, _ := p.position("place")
	f := p.finder(5)
	return func(ctx context.Context, n *request.Network) (any, error) {
		candidates, err := n.Nearest(position, stopsPerMatch*f.count)
		if err != nil {
			return nil, err
		}
		street, found, err := n.StreetAt(position)
		if err != nil {
			return nil, err
		}
		if found {
			candidates = append(candidates, street.Place())
			slices.SortStableFunc(candidates, func(a, b transit.Place) int { return nearer(position, a, b) })
		}
		return f.matches(ctx, n, candidates)
	}
}
