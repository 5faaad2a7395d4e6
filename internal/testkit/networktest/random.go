package networktest

import (
	"fmt"
	"math/rand/v2"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Random returns the network of a seed. Each has its own mix of what trips searches up: loops, overtaking,
// ties, rides and walks of 0 s, very long rides and trips, midnight and clock changes, one-way walks,
// disconnected parts, boarding bans, change times and stations. Those of even seeds have geometry.
func Random(seed uint64) *Network {
	g := generate(seed)
	g.splitRoutes()
	return &g.Network
}

func generate(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0x68756277616c6b))}
	g.Timetable = &model.Timetable{Zone: "Europe/Paris", Date: Pick(g.Rand, "2024-03-04", "2024-03-04", "2024-03-30", "2024-10-27"), Days: Pick(g.Rand, 1, 1, 2, 3)}
	g.Radius = Pick[model.Seconds](g.Rand, -1, 0, 68, 200, 400)
	g.tick = Pick[model.Seconds](g.Rand, 1, 30, 60, 60)
	g.zeros = Pick(g.Rand, 0, 0.1, 0.3, 0.8)
	g.stops = Pick(g.Rand, 2, 5, 8, 8, 12, 12, 17, 33) + g.IntN(4)
	if g.chance(0.02) {
		g.stops += 64
	}
	g.places()
	g.streets(seed%2 == 0)
	g.transfers()
	g.service()
	return g
}

// Pick returns one of the choices.
func Pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

type generator struct {
	Network
	*rand.Rand
	stops int
	tick  model.Seconds // times are multiples of it, so a large one makes ties
	zeros float64       // the share of rides that take 0 s
}

func (g *generator) chance(p float64) bool { return g.Float64() < p }

// upTo returns a multiple of the tick from 0 to most.
func (g *generator) upTo(most model.Seconds) model.Seconds {
	return g.tick * model.Seconds(g.IntN(int(most/g.tick)+1))
}

// duration is upTo, but often 0.
func (g *generator) duration(most model.Seconds, zeros float64) model.Seconds {
	if g.chance(zeros) {
		return 0
	}
	return g.upTo(most)
}

func (g *generator) stop() model.StopID { return model.StopID(g.IntN(g.stops)) }

func (g *generator) places() {
	places, changes := &g.Timetable.Places, Pick(g.Rand, 0, 0.2, 0.7)
	for s := range g.stops {
		stop := model.Stop{ID: fmt.Sprintf("s%03d", s), Name: fmt.Sprint("Stop ", s), Point: geo.Nowhere, Station: model.NoStation, Change: model.DefaultChange}
		if g.chance(changes) {
			stop.Change = g.duration(400, 0.4)
		}
		if g.chance(0.3) {
			stop.Station = model.StationID(g.IntN(min(len(places.Stations)+1, 3)))
			if n := len(places.Stations); int(stop.Station) == n {
				places.Stations = append(places.Stations, model.Station{ID: fmt.Sprint("station", n), Name: fmt.Sprint("Station ", n), Point: geo.Nowhere})
			}
		}
		places.Stops = append(places.Stops, stop)
	}
}

// streets grows a tree for each disconnected part, with some further edges.
func (g *generator) streets(geometry bool) {
	vertices := g.stops + 2 + g.IntN(g.stops+8)
	g.Footpaths = &model.Footpaths{Vertices: vertices, Snapped: make([]model.Snapping, g.stops)}
	if geometry {
		g.scatter()
	}
	parts, isolated := make([][]model.VertexID, Pick(g.Rand, 1, 1, 2, 4)), Pick(g.Rand, 0, 0.1, 0.4)
	longest, oneWays := Pick[model.Seconds](g.Rand, 200, 600, 600, 2000, 50000), Pick(g.Rand, 0, 0.1, 0.4)
	for _, i := range g.Perm(vertices) {
		v, part := model.VertexID(i), g.IntN(len(parts))
		if i < g.stops && g.chance(isolated) {
			continue
		}
		parts[part] = append(parts[part], v)
		for range Pick(g.Rand, 1, 1, 1, 2, 3) {
			edge := model.Edge{From: v, To: g.neighbour(v, parts[part]), Time: g.duration(longest, g.zeros/3)}
			switch {
			case g.chance(oneWays):
				edge.Kind, edge.OneWay = model.PathwayEdge, true
				if g.chance(0.5) {
					edge.From, edge.To = edge.To, edge.From
				}
			case i < g.stops && g.chance(0.3):
				edge.Kind = model.LinkEdge
			case part == 3:
				edge.Kind = model.IslandEdge
			}
			g.connect(edge)
		}
	}
	for s := range g.stops {
		if f := g.Footpaths; geometry {
			if f.Snapped[s] == model.Isolated && g.chance(0.3) {
				f.Points[s] = geo.Nowhere
			}
			g.Timetable.Places.Stops[s].Point = f.Points[s]
		}
	}
}

// scatter gives each vertex a position, sometimes that of another.
func (g *generator) scatter() {
	f, side := g.Footpaths, Pick(g.Rand, 600.0, 2000, 2000, 5000)
	f.Speed = speed
	plane := geo.Around(Pick(g.Rand, geo.FromDegrees(48.8, 2.3), geo.FromDegrees(-33.4, -70.6), geo.FromDegrees(69.6, 18.9)))
	for v := range f.Vertices {
		p := plane.Point(g.Float64()*side, g.Float64()*side)
		if v > 0 && g.chance(g.zeros/4) {
			p = f.Points[g.IntN(v)]
		}
		f.Points = append(f.Points, p)
	}
}

// neighbour picks among the vertices of v's part, which end with v itself. With geometry it prefers near ones.
func (g *generator) neighbour(v model.VertexID, part []model.VertexID) model.VertexID {
	if len(part) == 1 || g.chance(0.03) {
		return v
	}
	others, points := part[:len(part)-1], g.Footpaths.Points
	best := Pick(g.Rand, others...)
	for range min(len(points), 6) {
		if w := Pick(g.Rand, others...); geo.Distance(points[v], points[w]) < geo.Distance(points[v], points[best]) {
			best = w
		}
	}
	return best
}

// connect adds an edge. With geometry it may bend, and its time follows its length.
func (g *generator) connect(edge model.Edge) {
	var bends []geo.Point
	if points := g.Footpaths.Points; points != nil {
		edge.Time = -1
		for _, end := range []model.VertexID{edge.From, edge.To} {
			if g.chance(0.3) {
				bends = append(bends, geo.Around(points[end]).Point(60*g.NormFloat64(), 60*g.NormFloat64()))
			}
		}
	}
	g.addEdge(edge, bends...)
}

func (g *generator) transfers() {
	for range Pick(g.Rand, 0, g.stops/4, g.stops/2, g.stops) {
		t := model.Transfer{From: g.stop(), To: g.stop(), Time: g.duration(400, g.zeros)}
		g.addTransfer(t)
		if g.chance(0.5) {
			g.addTransfer(model.Transfer{From: t.To, To: t.From, Time: t.Time + g.duration(60, 0.7)})
		}
	}
}

// calls returns the stops of a line. It may come back to any of them, even at once.
func (g *generator) calls(bans float64) []model.Call {
	var calls []model.Call
	for range 2 + g.IntN(Pick(g.Rand, 2, 5, 5, 9)) {
		call := model.Call{Stop: g.stop(), NoBoarding: g.chance(bans), NoAlighting: g.chance(bans)}
		if len(calls) > 0 && g.chance(0.1) {
			call.Stop = Pick(g.Rand, calls...).Stop
		}
		calls = append(calls, call)
	}
	return calls
}

// service adds lines whose trips crowd into a few periods of the day, so that they connect.
func (g *generator) service() {
	const hour = model.Day / 24
	periods := Pick(g.Rand, []model.Seconds{8 * hour}, []model.Seconds{0}, []model.Seconds{23*hour + 1800}, []model.Seconds{7 * hour, 24 * hour})
	width, bans := Pick(g.Rand, 120, 1200, hour, hour, 3*hour, model.Day), Pick(g.Rand, 0, 0, 0.1, 0.25)
	longest, dwells, days := Pick[model.Seconds](g.Rand, 120, 300, 300, 700), Pick(g.Rand, 0, 0, 0.4), Pick(g.Rand, 0, 0.5, 1)
	slow := Pick(g.Rand, []model.Seconds{0}, []model.Seconds{1020, 1022, 1023, 1024, 2400}, []model.Seconds{1500, 19 * hour, 1 << 16, 25 * hour, 49 * hour})
	for line := range 2 + min(g.stops/2, 24) + g.IntN(5) {
		g.Timetable.Lines = append(g.Timetable.Lines, model.Line{ID: fmt.Sprint("line", line), ShortName: fmt.Sprint(line), Type: line % 4})
		// Slow lines beside fast ones make it pay to change.
		calls, pace := g.calls(bans), Pick(g.Rand, longest/2, longest, 4*longest)
		var trip model.Trip
		for i := range 1 + g.IntN(5) {
			if i == 0 || g.chance(0.4) {
				trip.Arrivals, trip.Departures = g.times(len(calls), pace, dwells, slow)
			}
			trip.ID, trip.Line, trip.Headsign = fmt.Sprintf("t%d.%d", line, i), model.LineID(line), fmt.Sprint("Towards ", line, i%2)
			trip.StopHeadsigns = nil
			if g.chance(0.1) {
				trip.StopHeadsigns = make([]string, len(calls))
				trip.StopHeadsigns[g.IntN(len(calls))] = "Elsewhere"
			}
			trip.Runs = g.runs(Pick(g.Rand, periods...)+g.upTo(width), days)
			g.addTrip(calls, trip)
		}
	}
}

func (g *generator) times(calls int, longest model.Seconds, dwells float64, slow []model.Seconds) (arrivals, departures []model.Seconds) {
	var now model.Seconds
	for range calls {
		arrivals = append(arrivals, now)
		now += g.duration(120, 1-dwells)
		departures = append(departures, now)
		if g.chance(0.05) {
			now += Pick(g.Rand, slow...)
		} else {
			now += g.duration(longest, g.zeros)
		}
	}
	return arrivals, departures
}

// runs starts a trip on one day and on a share of the others, and sometimes several times a day.
func (g *generator) runs(start model.Seconds, share float64) (runs []model.Run) {
	surely, repeats, headway := g.IntN(g.Timetable.Days), Pick(g.Rand, 1, 1, 1, 1, 1, 3), g.tick+g.upTo(600)
	if share == 0 {
		surely = 0
	}
	for day := -1; day <= g.Timetable.Days; day++ {
		if day == surely || g.chance(share) {
			for i := range model.Seconds(repeats) {
				runs = append(runs, model.Run{Start: g.ServiceDay(day) + start + i*headway, Day: int16(day)})
			}
		}
	}
	return runs
}
