// Package networktest makes small networks for tests, written inline or drawn from a seed, and builds
// real artifacts from them.
package networktest

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/indexer"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
	"github.com/hubwalk/hubwalk/stages/closure"
	"github.com/hubwalk/hubwalk/stages/hubs"
)

// speed is that of every network with geometry.
const speed geo.Speed = 4

// Network is what the timetable and snap stages hand on.
type Network struct {
	Timetable *model.Timetable
	Footpaths *model.Footpaths
	// Radius is the walking time within which two stops get a transfer. It is negative for none.
	Radius model.Seconds
	// Labeled has the transfer graph held as hub labels, as a large one is.
	Labeled bool
	// StepFree is the footpaths for a wheelchair, if the artifact is for that traveller too.
	StepFree *model.Footpaths
	// Cycling is those for a bicycle, likewise.
	Cycling *model.Footpaths
	// Retimed says that the times of the footpaths do not follow their lengths.
	Retimed bool
}

// Index runs the remaining stages, and lays the network out as searches read it.
func (n *Network) Index(tb testing.TB) *index.Network {
	tb.Helper()
	walking := indexer.Walking(n.label(tb, n.Footpaths))
	network, err := indexer.Network(tb.Context(), walking, n.Timetable, index.Origin{Name: "test"}, 1)
	check(tb, err)
	further := func(f *model.Footpaths) *index.Walking {
		footpaths, transfers, labels := n.label(tb, f)
		return indexer.WalkingInOrder(walking.StopVertex, footpaths, transfers, labels)
	}
	if n.StepFree != nil {
		indexer.AddTraveller(network, model.Wheelchair, further(n.StepFree), n.StepFree.Speed, n.Timetable)
	}
	if n.Cycling != nil {
		indexer.AddTraveller(network, model.Bicycle, further(n.Cycling), cyclingSpeed, n.Timetable)
	}
	return network
}

func (n *Network) label(tb testing.TB, footpaths *model.Footpaths) (*model.Footpaths, *model.TransferGraph, *model.Labels) {
	tb.Helper()
	ctx, places := tb.Context(), &n.Timetable.Places
	options := closure.Options{Radius: n.Radius, MaxEdges: math.MaxInt32}
	if n.Labeled {
		options.MaxEdges = 0
	}
	transfers, err := closure.Build(ctx, footpaths, places, nil, options, byNumber, nil)
	check(tb, err)
	footpaths = transfers.Join(footpaths)
	labels, err := hubs.RunWithTerminals(ctx, graph.Walking(footpaths, nil), len(places.Stops), footpaths.Terminals, 1, nil)
	check(tb, err)
	return footpaths, transfers, labels
}

// byNumber is a closure.Ranking that is good enough for a few stops.
func byNumber(_ context.Context, _ *graph.Graph, stops int) (order []model.VertexID, _ error) {
	for v := range model.VertexID(stops) {
		order = append(order, v)
	}
	return order, nil
}

// Write builds the artifact in a temporary folder, and returns the path of its file.
func (n *Network) Write(tb testing.TB) string {
	tb.Helper()
	var artifact bytes.Buffer
	check(tb, format.Write(&artifact, n.Index(tb)))
	path := filepath.Join(tb.TempDir(), format.FileName)
	check(tb, os.WriteFile(path, artifact.Bytes(), 0o600))
	return path
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// ServiceDay returns the instant from which a day's times count: noon less 12 hours, as in GTFS.
func (n *Network) ServiceDay(day int) model.Seconds {
	zone := loadZone(n.Timetable.Zone)
	date, err := time.ParseInLocation(time.DateOnly, n.Timetable.Date, zone)
	if err != nil {
		panic(err)
	}
	noon := time.Date(date.Year(), date.Month(), date.Day()+day, 12, 0, 0, 0, zone)
	return model.Seconds(noon.Unix()-date.Unix()) - model.Day/2
}

var zones sync.Map

// loadZone reads each zone's file once.
func loadZone(name string) *time.Location {
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location)
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		panic(err)
	}
	zones.Store(name, zone)
	return zone
}

// addEdge adds a footpath. With geometry, a negative time is replaced by that of its length.
func (n *Network) addEdge(edge model.Edge, bends ...geo.Point) {
	f := n.Footpaths
	if len(f.Points) > 0 {
		metres, last := 0.0, f.Points[edge.From]
		for _, p := range append(slices.Clone(bends), f.Points[edge.To]) {
			metres, last = metres+geo.Distance(last, p), p
		}
		if edge.Time < 0 {
			edge.Time = model.Seconds(math.Round(f.Speed.Seconds(metres)))
		}
		f.Shapes.Add(bends...)
	}
	f.Edges = append(f.Edges, edge)
	for _, v := range []model.VertexID{edge.From, edge.To} {
		if int(v) < len(f.Snapped) {
			f.Snapped[v] = model.Identified
		}
	}
}

// addTransfer states a transfer, unless its pair has one or is a single stop.
func (n *Network) addTransfer(t model.Transfer) {
	places := &n.Timetable.Places
	i, found := slices.BinarySearchFunc(places.Transfers, t, func(a, b model.Transfer) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	if !found && t.From != t.To {
		places.Transfers = slices.Insert(places.Transfers, i, t)
	}
}

// addTrip adds a trip to the others with its calls. They may overtake each other until splitRoutes.
func (n *Network) addTrip(calls []model.Call, trip model.Trip) {
	t := n.Timetable
	slices.SortStableFunc(trip.Runs, func(a, b model.Run) int { return cmp.Compare(a.Start, b.Start) })
	trip.Runs = slices.CompactFunc(trip.Runs, func(a, b model.Run) bool { return a.Start == b.Start })
	i := slices.IndexFunc(t.Routes, func(r model.Route) bool { return slices.Equal(r.Calls, calls) })
	if i < 0 {
		i, t.Routes = len(t.Routes), append(t.Routes, model.Route{Calls: calls})
	}
	t.Routes[i].Trips = append(t.Routes[i].Trips, trip)
}

func (n *Network) splitRoutes() {
	var split []model.Route
	for _, r := range n.Timetable.Routes {
		routes, _ := grouping.Split(context.Background(), r.Calls, r.Trips) // only a context makes it fail
		split = append(split, routes...)
	}
	n.Timetable.Routes = split
}
