package request

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/runner/tile"
	"github.com/hubwalk/hubwalk/transit"
)

// Network is an open artifact, with what its requests share.
type Network struct {
	*transit.Network
	Info transit.Info
	// AllStops lists the stops, without the stations, when it is first called.
	AllStops func() (Stops, error)

	escapedIDs func() (map[string]string, error)
	stations   func() (tile.Stations, error)
}

// Stops is a list of stops, ready to be searched for.
type Stops struct {
	Places  []transit.Place
	Targets *transit.Targets
}

// Open opens an artifact, given as its folder or as its file.
func Open(path string) (*Network, error) {
	opened, err := transit.Open(path)
	if err != nil {
		return nil, err
	}
	n := &Network{Network: opened, Info: opened.Info()}
	n.AllStops, n.escapedIDs = sync.OnceValues(n.listStops), sync.OnceValues(n.listEscapedIDs)
	n.stations = sync.OnceValues(func() (tile.Stations, error) { return tile.RankStations(opened) })
	return n, nil
}

func (n *Network) listStops() (Stops, error) {
	places, err := n.Stops("")
	if err != nil {
		return Stops{}, err
	}
	places = slices.DeleteFunc(places, func(p transit.Place) bool { return p.IsStation })
	targets, err := n.Targets(places)
	return Stops{places, targets}, err
}

// Resolve is transit's, and also reads an id as text and CSV show it, with escapes for its control characters.
func (n *Network) Resolve(text string) (transit.Place, error) {
	text, err := n.unescape(text)
	if err != nil {
		return transit.Place{}, err
	}
	return n.Network.Resolve(text)
}

// Knows is transit's, for what Resolve reads.
func (n *Network) Knows(text string) (bool, error) {
	text, err := n.unescape(text)
	if err != nil {
		return false, err
	}
	return n.Network.Knows(text)
}

func (n *Network) unescape(text string) (string, error) {
	if !strings.Contains(text, `\`) {
		return text, nil
	}
	ids, err := n.escapedIDs()
	return cmp.Or(ids[text], text), err
}

// listEscapedIDs maps each id that is shown with a backslash to the real one. An id that is shown as it is goes first.
func (n *Network) listEscapedIDs() (map[string]string, error) {
	places, err := n.Stops("")
	ids := map[string]string{}
	for _, p := range places {
		if shown := cli.Printable(p.ID); strings.Contains(shown, `\`) && ids[shown] != shown {
			ids[shown] = p.ID
		}
	}
	return ids, err
}
