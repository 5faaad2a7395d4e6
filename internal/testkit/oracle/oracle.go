// Package oracle answers queries by brute force, for tests. It reads the stages' plain values, knows nothing
// of labels, routes' order or pruning, and shares no code with the searches that it checks.
package oracle

import (
	"cmp"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// Oracle knows the walks, the runs and the rules of a network. It is for one goroutine at a time.
type Oracle struct {
	*networktest.Network
	// Artifact must be set for options with a WalkSpeed. It is asked only for single walks.
	Artifact *transit.Network

	start   time.Time
	streets *streets.Graph // only to place points

	footpaths *graph // the footpaths alone
	walking   *graph // footpaths and transfers
	transfers *graph // the transfer graph, whose vertices are the stops

	rules map[pair][]model.Rule // all that name a pair of stops or their stations, the winner first
	runs  []*run

	cycling    *Oracle // that of the bicycle's streets, if the network has them
	pacedWalks map[pacedWalk]model.Seconds
}

// New returns the oracle of a network.
func New(n *networktest.Network) (*Oracle, error) {
	zone, err := time.LoadLocation(n.Timetable.Zone)
	if err != nil {
		return nil, err
	}
	start, err := time.ParseInLocation(time.DateOnly, n.Timetable.Date, zone)
	if err != nil {
		return nil, err
	}
	o := &Oracle{Network: n, start: start, streets: streets.Pack(n.Footpaths, n.Timetable.Places.Transfers)}
	o.mapWalks()
	o.listRules()
	o.listRuns()
	o.pacedWalks = map[pacedWalk]model.Seconds{}
	if n.Cycling != nil {
		o.cycling, err = New(n.ByBicycle())
	}
	return o, err
}

// Time returns an instant of the network's timeline.
func (o *Oracle) Time(s model.Seconds) time.Time { return o.start.Add(Duration(s)) }

// Seconds is the inverse of Time.
func (o *Oracle) Seconds(t time.Time) model.Seconds { return seconds(t.Sub(o.start)) }

// Duration converts seconds.
func Duration(s model.Seconds) time.Duration { return time.Duration(s) * time.Second }

func seconds(d time.Duration) model.Seconds { return model.Seconds(d / time.Second) }

func maxDuration(options *transit.Options) model.Seconds {
	return cmp.Or(seconds(options.MaxDuration), model.Day)
}
