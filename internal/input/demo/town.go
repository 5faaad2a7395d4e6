package demo

import (
	"math"
	"strings"
)

// road is a column or a row of the grid that is more than a side street.
type road struct{ name, highway string }

var (
	// Each of these columns crosses the river.
	avenues = map[float64]road{
		5:  {"Rue du Moulin", "tertiary"},
		15: {"Avenue de la Gare", "primary"},
		26: {"Boulevard du Levant", "secondary"},
	}
	crossStreets = map[float64]road{
		5:         {"Boulevard du Midi", "secondary"},
		southBank: {"Quai des Tanneurs", "tertiary"},
		northBank: {"Quai des Bateliers", "tertiary"},
		19:        {"Boulevard des Remparts", "secondary"},
	}
)

const (
	footbridgeColumn = 21
	oneWayColumn     = 12 // leads away from the river, on its north bank
	railwayRow       = lastRow + 0.5
	// missingShare of the side streets are left out, so that blocks differ in shape.
	missingShare = 0.3
)

// newTown draws the map.
func newTown() *osmMap {
	m := &osmMap{ids: map[spot]int{}}
	for row := range lastRow + 1 {
		for column := range lastColumn + 1 {
			corner := spot{float64(column), float64(row)}
			addStreet(m, corner, spot{corner.column + 1, corner.row}, crossStreets[corner.row])
			addStreet(m, corner, spot{corner.column, corner.row + 1}, avenues[corner.column])
		}
	}
	addRiver(m)
	addOpenSpaces(m)
	addOutskirts(m)
	return m
}

// addStreet adds one side of a block, if the town has a street there.
func addStreet(m *osmMap, from, to spot, r road) {
	middle, ends := from.towards(to, 0.5), []spot{from, to}
	overRiver := from.row == southBank && to.row == northBank
	// Each quarter loses streets in one direction only, so that none is cut off.
	mayLack := (from.row == to.row) == ((from.column < lastColumn/2) == (from.row < northBank))
	switch {
	case !from.builtUp() || !to.builtUp() || to.column > lastColumn || to.row > lastRow:
	case park.holds(middle) || estate.holds(middle) || square.holds(middle):
	case r.name != "" && overRiver:
		m.addWay(ends, "highway", r.highway, "name", r.name, "bridge", "yes", "layer", "1")
	case r.name != "":
		m.addWay(ends, "highway", r.highway, "name", r.name)
	case !overRiver && (!mayLack || middle.chance() > missingShare || from.column == footbridgeColumn):
		m.addWay(ends, sideStreetTags(from, to)...)
	}
}

// The side streets of a row, and those of a column, share a name.
var (
	rowNames = strings.Fields(`Vanniers Potiers Cordiers Tonneliers Charrons Drapiers Meuniers Selliers Teinturiers Tisserands Maraîchers
		Bouchers Chapeliers Couteliers Orfèvres Libraires Graveurs Horlogers Luthiers Gantiers Brasseurs Verriers Cheminots`)
	columnNames = strings.Fields(`Aulnes Bouleaux Cèdres Charmes Châtaigniers Chênes Cyprès Érables Frênes Genêts Hêtres Ifs Lauriers Lilas
		Marronniers Mélèzes Mûriers Noisetiers Noyers Oliviers Ormes Peupliers Pins Platanes Pommiers Pruniers Rosiers Saules Sorbiers Sureaux Tamaris`)
)

func sideStreetTags(from, to spot) []string {
	name := rowNames[int(from.row)]
	if from.row != to.row {
		name = columnNames[int(from.column)]
	}
	tags := []string{"highway", "residential", "name", "Rue des " + name}
	if from.column == oneWayColumn && to.column == oneWayColumn && from.row >= northBank {
		tags = append(tags, "oneway", "yes")
	}
	return tags
}

func addRiver(m *osmMap) {
	// A river that is off the grid shares no node with its bridges.
	const row = southBank + 0.45
	m.addWay([]spot{{-6, row}, {lastColumn + 6, row}}, "waterway", "river", "name", "La Merle")
	m.addWay([]spot{{footbridgeColumn, southBank}, {footbridgeColumn, northBank}},
		"highway", "footway", "name", "Passerelle des Amoureux", "bridge", "yes", "layer", "1")
}

func addOpenSpaces(m *osmMap) {
	m.addWay(square.outline(), "highway", "pedestrian", "area", "yes", "name", "Place du Marché")

	m.addWay(park.outline(), "leisure", "park", "name", "Parc des Tilleuls")
	pond := make([]spot, 16)
	for i := range pond {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(pond)))
		pond[i] = spot{21 + 1.3*cos, 15 + 0.9*sin}
	}
	m.addWay(append(pond, pond[0]), "highway", "footway", "name", "Tour de l'Étang")
	for i, gate := range []spot{{24, 15}, {24, 17}, {21, 17}, {18, 17}, {18, 15}, {18, 13}, {21, 13}, {24, 13}} {
		m.addWay([]spot{gate, pond[2*i]}, "highway", "path", "surface", "gravel")
	}

	m.addWay([]spot{{estate.west, estate.south}, {2.5, 15.5}, {estate.east, estate.north}},
		"highway", "service", "access", "private", "name", "Allée du Château")
}

// addOutskirts adds the railway, the roads to the villages that it serves, and the motorway.
func addOutskirts(m *osmMap) {
	m.addWay([]spot{{-14, railwayRow}, {lastColumn + 14, railwayRow}}, "railway", "rail")
	m.addWay([]spot{{3, 22}, {-3, 21}, {-12, 22}}, "highway", "unclassified", "name", "Route de Boisrond")
	m.addWay([]spot{{27, 22}, {34, 21}, {42, 22}}, "highway", "unclassified", "name", "Route de Champfleury")

	m.addWay([]spot{{-6, -3}, {12, -2}, {28, -2}, {36, 0}}, "highway", "motorway", "ref", "A 190")
	m.addWay([]spot{{12, -2}, {14, -1.3}, {15, 0}}, "highway", "motorway_link")
	m.addWay([]spot{{28, -2}, {26.5, -1}, {26, 0}}, "highway", "motorway_link")
}
