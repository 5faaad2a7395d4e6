package networktest

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Parse reads a network that is written inline, a row per line, in any order:
//
//	network zone=Europe/Paris date=2024-03-04 days=2 radius=60 feeds=bus,rail
//	station S name="Gare du Nord" at=48.88,2.35
//	stop A name=Alpha platform=2 code=17 at=48.88,2.35 station=S change=30 terminal=yes
//	node x at=48.89,2.36
//	walk A x 120
//	oneway x B steps=yes
//	transfer A B 90
//	trip t1 line=7 headsign=Beta short=IC5 bikes=yes days=-1,0 A@8:00 B@8:10-8:11:30/noboarding C@8:20/noalighting
//	trip t2 line=8 block=b periodic=yes sequences=10,20 C@8:25 A@8:40
//	rule A S 180 fromline=7 totrip=t2
//	rule B B ban
//	link t1 t2
//	trip t3 direction=1 zones=1,1,0 lead=600 A@9:00 B@9:10 C@9:20
//	trip t4 sameas=t3 D@9:00 E@9:10 F@9:20
//	link t3 t5 beforeend=1 afterstart=2 days=0,2
//	nolink t2 t3
//
// A rule joins stops or stations, and is a number of seconds, timed, ban or usual. A link lets one stay seated,
// and nolink forbids it. Each of these may have days. With any of these, or a block, the network is of the model Rider.
// With a walk that has steps, or a stop or a trip with wheelchair=1 or 2, it is for a wheelchair too.
// Every key=value may be left out: by default there is one date, 2024-03-04 in UTC, on which each trip runs,
// and only stated transfers. A name in a stop, transfer or trip row is a stop, and any other is a street
// vertex. The network has geometry if any stop or node has a position; then a walk needs no time.
func Parse(tb testing.TB, text string) *Network {
	tb.Helper()
	p := parser{tb: tb, rows: map[string][]row{}}
	p.Timetable, p.Footpaths = &model.Timetable{}, &model.Footpaths{}
	for line := range strings.Lines(text) {
		p.split(line)
	}
	p.settings()
	p.vertices()
	p.places()
	p.walks()
	for _, r := range p.rows["trip"] {
		p.trip(r)
	}
	p.rules()
	p.wheelchair()
	p.splitRoutes()
	return &p.Network
}

type row struct {
	words []string
	keys  map[string]string
}

type parser struct {
	Network
	tb    testing.TB
	rows  map[string][]row // by kind
	names []string         // of the vertices
}

var (
	wordPattern = regexp.MustCompile(`(?:[^\s"]|"[^"]*")+`)
	callPattern = regexp.MustCompile(`^(.+)@([\d:]+)(?:-([\d:]+))?(/noboarding)?(/noalighting)?$`)
	// leastWords lists the kinds of row, with the number of words that each needs.
	leastWords = map[string]int{
		"network": 0, "station": 1, "stop": 1, "node": 1, "walk": 2, "oneway": 2, "transfer": 3, "trip": 3, "rule": 3, "link": 2, "nolink": 2,
	}
)

func (p *parser) split(line string) {
	words := wordPattern.FindAllString(line, -1)
	if len(words) == 0 {
		return
	}
	r := row{keys: map[string]string{}}
	for _, word := range words[1:] {
		word = strings.ReplaceAll(word, `"`, "")
		if key, value, ok := strings.Cut(word, "="); ok {
			r.keys[key] = value
		} else {
			r.words = append(r.words, word)
		}
	}
	if least, ok := leastWords[words[0]]; !ok || len(r.words) < least {
		p.tb.Fatalf("cannot read the row %q", line)
	}
	p.rows[words[0]] = append(p.rows[words[0]], r)
}

func (p *parser) settings() {
	var keys map[string]string
	for _, r := range p.rows["network"] {
		keys = r.keys
	}
	t := p.Timetable
	t.Zone, t.Date, t.Days = cmp.Or(keys["zone"], "UTC"), cmp.Or(keys["date"], "2024-03-04"), p.number(cmp.Or(keys["days"], "1"))
	p.Radius = p.seconds(cmp.Or(keys["radius"], "-1"))
	if keys["feeds"] != "" {
		t.Feeds = strings.Split(keys["feeds"], ",")
	}
}

// vertices numbers the stops in order of id, and then the street vertices.
func (p *parser) vertices() {
	for _, r := range p.rows["stop"] {
		p.vertex(r.words[0])
	}
	for _, r := range p.rows["transfer"] {
		p.vertex(r.words[0])
		p.vertex(r.words[1])
	}
	for _, r := range p.rows["trip"] {
		for _, word := range r.words[1:] {
			p.vertex(p.call(word)[1])
		}
	}
	slices.Sort(p.names)
	for _, id := range p.names {
		p.Timetable.Places.Stops = append(p.Timetable.Places.Stops,
			model.Stop{ID: id, Name: id, Point: geo.Nowhere, Station: model.NoStation, Change: model.DefaultChange})
	}
	p.Footpaths.Snapped = make([]model.Snapping, len(p.names))
	for _, r := range slices.Concat(p.rows["walk"], p.rows["oneway"]) {
		p.vertex(r.words[0])
		p.vertex(r.words[1])
	}
	for _, r := range p.rows["node"] {
		p.vertex(r.words[0])
	}
	p.Footpaths.Vertices = len(p.names)
}

func (p *parser) vertex(name string) model.VertexID {
	if !slices.Contains(p.names, name) {
		p.names = append(p.names, name)
	}
	return model.VertexID(slices.Index(p.names, name))
}

func (p *parser) places() {
	places := &p.Timetable.Places
	for _, r := range p.rows["station"] {
		places.Stations = append(places.Stations, model.Station{ID: r.words[0], Name: cmp.Or(r.keys["name"], r.words[0]), Point: p.point(r)})
	}
	slices.SortFunc(places.Stations, func(a, b model.Station) int { return cmp.Compare(a.ID, b.ID) })
	for _, r := range p.rows["stop"] {
		stop := &places.Stops[p.vertex(r.words[0])]
		stop.Name, stop.Platform, stop.Point = cmp.Or(r.keys["name"], stop.ID), r.keys["platform"], p.point(r)
		stop.Station = model.StationID(slices.IndexFunc(places.Stations, func(s model.Station) bool { return s.ID == r.keys["station"] }))
		stop.Change = p.seconds(cmp.Or(r.keys["change"], "-1"))
		stop.Wheelchair, stop.Code = p.accessibility(r), r.keys["code"]
		if r.keys["terminal"] != "" {
			p.Footpaths.Terminals = append(p.Footpaths.Terminals, model.StopID(p.vertex(r.words[0])))
		}
	}
	slices.Sort(p.Footpaths.Terminals)
	for _, r := range slices.Concat(p.rows["stop"], p.rows["node"]) {
		if f := p.Footpaths; r.keys["at"] != "" {
			if f.Points == nil {
				f.Points, f.Speed = slices.Repeat([]geo.Point{geo.Nowhere}, f.Vertices), speed
			}
			f.Points[p.vertex(r.words[0])] = p.point(r)
		}
	}
}

func (p *parser) walks() {
	for _, r := range p.rows["walk"] {
		p.addEdge(p.edge(r, model.StreetEdge))
	}
	for _, r := range p.rows["oneway"] {
		p.addEdge(p.edge(r, model.PathwayEdge))
	}
	for _, r := range p.rows["transfer"] {
		e := p.edge(r, model.TransferEdge)
		p.addTransfer(model.Transfer{From: model.StopID(e.From), To: model.StopID(e.To), Time: e.Time})
	}
}

func (p *parser) accessibility(r row) model.Accessibility {
	return model.Accessibility(p.number(cmp.Or(r.keys["wheelchair"], "0")))
}

func (p *parser) wheelchair() {
	says := func(r row) bool { return r.keys["steps"]+r.keys["wheelchair"] != "" }
	walks := slices.Concat(p.rows["walk"], p.rows["oneway"]) // in the order of the edges
	if slices.ContainsFunc(slices.Concat(walks, p.rows["stop"], p.rows["trip"]), says) {
		p.closeEdges(func(edge int) bool { return says(walks[edge]) })
	}
}

func (p *parser) edge(r row, kind model.EdgeKind) model.Edge {
	e := model.Edge{From: p.vertex(r.words[0]), To: p.vertex(r.words[1]), Time: -1, Kind: kind, OneWay: kind != model.StreetEdge}
	if points := p.Footpaths.Points; len(r.words) > 2 {
		e.Time = p.seconds(r.words[2])
	} else if points == nil || points[e.From] == geo.Nowhere || points[e.To] == geo.Nowhere {
		p.tb.Fatalf("the walk %v needs a time, or positions", r.words)
	}
	return e
}

func (p *parser) trip(r row) {
	trip := model.Trip{ID: r.words[0], Line: p.line(cmp.Or(r.keys["line"], r.words[0])), Headsign: r.keys["headsign"], ShortName: r.keys["short"]}
	trip.Block, trip.Periodic = r.keys["block"], r.keys["periodic"] != ""
	trip.Wheelchair, trip.SameAs.Trip = p.accessibility(r), r.keys["sameas"]
	trip.Bikes = map[string]model.Accessibility{"yes": model.Accessible, "no": model.Inaccessible}[r.keys["bikes"]]
	trip.Direction = model.DirectionOf(uint32(p.number(cmp.Or(r.keys["direction"], "2"))))
	trip.Cut = model.Cut{Start: r.keys["lead"] != "", Lead: p.seconds(cmp.Or(r.keys["lead"], "0"))}
	trip.Sequences, trip.LocalZones = numbers[uint32](p, r.keys["sequences"]), numbers[int32](p, r.keys["zones"])
	start := p.clock(p.call(r.words[1])[2])
	var calls []model.Call
	for _, word := range r.words[1:] {
		c := p.call(word)
		calls = append(calls, model.Call{Stop: model.StopID(p.vertex(c[1])), NoBoarding: c[4] != "", NoAlighting: c[5] != ""})
		trip.Arrivals = append(trip.Arrivals, p.clock(c[2])-start)
		trip.Departures = append(trip.Departures, p.clock(cmp.Or(c[3], c[2]))-start)
	}
	for _, day := range numbers[int](p, cmp.Or(r.keys["days"], "0")) {
		trip.Runs = append(trip.Runs, model.Run{Start: p.ServiceDay(day) + start, Day: int16(day)})
	}
	p.addTrip(calls, trip)
}

func (p *parser) line(id string) model.LineID {
	t := p.Timetable
	i := slices.IndexFunc(t.Lines, func(l model.Line) bool { return l.ID == id })
	if i < 0 {
		i, t.Lines = len(t.Lines), append(t.Lines, model.Line{ID: id, ShortName: id, Type: 3})
	}
	return model.LineID(i)
}

func (p *parser) call(word string) []string {
	parts := callPattern.FindStringSubmatch(word)
	if parts == nil {
		p.tb.Fatalf("cannot read the call %q", word)
	}
	return parts
}

func (p *parser) point(r row) geo.Point {
	if r.keys["at"] == "" {
		return geo.Nowhere
	}
	north, east, _ := strings.Cut(r.keys["at"], ",")
	lat, err := strconv.ParseFloat(north, 64)
	check(p.tb, err)
	lon, err := strconv.ParseFloat(east, 64)
	check(p.tb, err)
	return geo.FromDegrees(lat, lon)
}

// clock reads 8:05 or 8:05:30.
func (p *parser) clock(text string) (seconds model.Seconds) {
	for _, part := range strings.Split(text+":0:0", ":")[:3] {
		seconds = seconds*60 + p.seconds(part)
	}
	return seconds
}

func (p *parser) seconds(text string) model.Seconds { return model.Seconds(p.number(text)) }

// numbers reads a list with commas.
func numbers[T int | int16 | int32 | uint32](p *parser, text string) (list []T) {
	for _, item := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		list = append(list, T(p.number(item)))
	}
	return list
}

func (p *parser) number(text string) int {
	n, err := strconv.Atoi(text)
	check(p.tb, err)
	return n
}
