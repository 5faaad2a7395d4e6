package motis

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

const maxMatches = 100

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

// matches keeps the order of the candidates. The stops of one name and place make one match, as a rider thinks of them.
func (f finder) matches(ctx context.Context, n *request.Network, candidates []transit.Place) ([]match, error) {
	matches, listed := []match{}, map[string]bool{}
	for _, candidate := range candidates {
		if len(matches) == f.count {
			break
		}
		if !f.wants(aStop) || !f.box.holds(candidate) {
			continue
		}
		whole, err := withNamesakes(n, candidate)
		if err != nil {
			return nil, err
		}
		modes, err := modesAt(n, whole)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if !listed[whole.ID] && f.modes.allowsAny(modes) && f.box.holds(whole) {
			matches = append(matches, match{
				Type: aStop, Name: whole.Name, ID: whole.ID, Lat: whole.Position.Lat, Lon: whole.Position.Lon,
				Zone: n.Info.Start.Location().String(), Modes: modes, Score: len(matches), Tokens: [][2]int{}, Areas: []struct{}{},
			})
		}
		listed[whole.ID] = true
	}
	return matches, nil
}

func readGeocode(p *parameters) answerer {
	p.require("text")
	text, f := p.text("text"), p.finder(10)
	f.modes = p.modes("mode")
	if p.value("min") != "" || p.value("max") != "" {
		f.box = p.box()
	}
	return func(ctx context.Context, n *request.Network) (any, error) {
		candidates, err := n.Stops(text)
		if err != nil {
			return nil, err
		}
		return f.matches(ctx, n, candidates)
	}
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
		return f.matches(ctx, n, candidates)
	}
}
