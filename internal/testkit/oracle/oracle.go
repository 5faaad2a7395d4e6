// Package oracle answers queries by brute force, for tests. It reads the stages' plain values, knows nothing
// of labels, routes' order or pruning, and shares no code with the searches that it checks.
package oracle

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// pointReach is how far a point may be from a street, in metres.
const pointReach = 500

// Oracle holds the walking time between any two vertices of a small network.
type Oracle struct {
	*networktest.Network
	start   time.Time
	streets *streets.Graph // only to place points

	footpaths matrix // on the footpaths alone
	walking   matrix // on footpaths and transfers
	transfers matrix // between stops, in the closed transfer graph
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
	places, vertices := &n.Timetable.Places, n.Footpaths.Vertices
	o := &Oracle{
		Network: n, start: start, streets: streets.Pack(n.Footpaths, places.Transfers),
		footpaths: newMatrix(vertices), walking: newMatrix(vertices), transfers: newMatrix(len(places.Stops)),
	}
	for _, m := range []matrix{o.footpaths, o.walking} {
		for _, e := range n.Footpaths.Edges {
			m.lower(int(e.From), int(e.To), e.Time)
			if !e.OneWay {
				m.lower(int(e.To), int(e.From), e.Time)
			}
		}
	}
	for _, t := range places.Transfers {
		o.walking.lower(int(t.From), int(t.To), t.Time)
		o.transfers.lower(int(t.From), int(t.To), t.Time)
	}
	o.footpaths.close()
	o.walking.close()
	for a := range places.Stops {
		for b := range places.Stops {
			if walk := o.footpaths[a][b]; walk <= n.Radius {
				o.transfers.lower(a, b, walk)
			}
		}
	}
	o.transfers.close()
	return o, nil
}

// Time returns an instant of the network's timeline.
func (o *Oracle) Time(s model.Seconds) time.Time { return o.start.Add(Duration(s)) }

// Seconds is the inverse of Time.
func (o *Oracle) Seconds(t time.Time) model.Seconds { return seconds(t.Sub(o.start)) }

// Duration converts seconds.
func Duration(s model.Seconds) time.Duration { return time.Duration(s) * time.Second }

func seconds(d time.Duration) model.Seconds { return model.Seconds(d / time.Second) }

// matrix holds the time from each vertex to each other.
type matrix [][]model.Seconds

func newMatrix(n int) matrix {
	m := make(matrix, n)
	for v := range m {
		m[v] = slices.Repeat([]model.Seconds{model.Never}, n)
		m[v][v] = 0
	}
	return m
}

func (m matrix) lower(from, to int, time model.Seconds) { m[from][to] = min(m[from][to], time) }

// close is Floyd and Warshall's algorithm.
func (m matrix) close() {
	for via := range m {
		for from := range m {
			for to := range m {
				m.lower(from, to, m[from][via]+m[via][to])
			}
		}
	}
}

// end is where a walk starts or ends: any of some stops, or a point.
type end struct {
	arcs   []model.Arc // the vertices that it joins, and how far they are
	point  bool
	anchor streets.Anchor
}

func atStop(stop model.StopID) end { return end{arcs: []model.Arc{{To: model.VertexID(stop)}}} }

// Locates reports whether a point is near enough to a street.
func (o *Oracle) Locates(p geo.Point) bool {
	_, _, ok := o.streets.Locate(p, pointReach)
	return ok
}

// end panics if the network has no such place, which is a fault of the test.
func (o *Oracle) end(place transit.Place) (e end) {
	if place.ID == "" {
		if e.anchor, _, e.point = o.streets.Locate(pointOf(place.Position), pointReach); e.point {
			e.arcs = e.anchor.AppendEnds(nil)
		}
	}
	places := &o.Timetable.Places
	for s, stop := range places.Stops {
		if stop.ID == place.ID || stop.Station != model.NoStation && places.Stations[stop.Station].ID == place.ID {
			e.arcs = append(e.arcs, model.Arc{To: model.VertexID(s)})
		}
	}
	if len(e.arcs) == 0 {
		panic(fmt.Sprintf("the network has no place %+v", place))
	}
	return e
}

func pointOf(p transit.Position) geo.Point { return geo.FromDegrees(p.Lat, p.Lon) }

// walk returns the time of the shortest walk that the options allow, or model.Never.
func (o *Oracle) walk(from, to end, options *transit.Options) model.Seconds {
	if options.Walking == transit.Restricted && !from.point && !to.point {
		return o.transfers.between(from, to)
	}
	return o.walking.between(from, to)
}

func (m matrix) between(from, to end) model.Seconds {
	best := model.Never
	if from.anchor != (streets.Anchor{}) && to.anchor != (streets.Anchor{}) {
		best = streets.Direct(from.anchor, to.anchor)
	}
	for _, a := range from.arcs {
		for _, b := range to.arcs {
			best = min(best, a.Time+m[a.To][b.To]+b.Time)
		}
	}
	return best
}

// margin returns how long before a departure one must be at its stop.
func (o *Oracle) margin(stop model.StopID, first bool, options *transit.Options) model.Seconds {
	slack, change := seconds(options.BoardSlack), o.Timetable.Places.Stops[stop].Change
	switch {
	case first:
		return slack
	case change == model.DefaultChange:
		return slack + seconds(options.ChangeTime)
	}
	return slack + change
}

func maxDuration(options *transit.Options) model.Seconds {
	return cmp.Or(seconds(options.MaxDuration), model.Day)
}
