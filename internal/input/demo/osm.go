package demo

import (
	"bytes"
	"fmt"
	"html"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// nodesPerBlock is enough for streets to look curved.
const nodesPerBlock = 4

// osmMap collects ways. Those that pass through the same spot share a node.
type osmMap struct {
	ids         map[spot]int
	lastWay     int
	nodes, ways bytes.Buffer
}

// addWay adds a way through some corners. Its tags are keys and values in turn.
func (m *osmMap) addWay(corners []spot, tags ...string) {
	m.lastWay++
	fmt.Fprintf(&m.ways, "  <way id=\"%d\" version=\"1\">\n", m.lastWay)
	m.addNode(corners[0])
	for i, to := range corners[1:] {
		from := corners[i]
		steps := math.Ceil(nodesPerBlock * math.Hypot(to.column-from.column, to.row-from.row))
		for step := 1.0; step < steps; step++ {
			m.addNode(from.towards(to, step/steps))
		}
		m.addNode(to)
	}
	for i := 0; i < len(tags); i += 2 {
		fmt.Fprintf(&m.ways, "    <tag k=\"%s\" v=\"%s\"/>\n", tags[i], html.EscapeString(tags[i+1]))
	}
	m.ways.WriteString("  </way>\n")
}

// addNode continues the current way.
func (m *osmMap) addNode(s spot) {
	if m.ids[s] == 0 {
		id := len(m.ids) + 1
		m.ids[s] = id
		lat, lon := degrees(s.point())
		fmt.Fprintf(&m.nodes, "  <node id=\"%d\" version=\"1\" lat=\"%s\" lon=\"%s\"/>\n", id, lat, lon)
	}
	fmt.Fprintf(&m.ways, "    <nd ref=\"%d\"/>\n", m.ids[s])
}

func (m *osmMap) xml() []byte {
	const header = `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<osm version="0.6" generator="hubwalk">` + "\n"
	return fmt.Appendf(nil, "%s%s%s</osm>\n", header, &m.nodes, &m.ways)
}

func degrees(p geo.Point) (lat, lon string) {
	north, east := p.Degrees()
	return fmt.Sprintf("%.6f", north), fmt.Sprintf("%.6f", east)
}
