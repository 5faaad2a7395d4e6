package streets

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Gazetteer is a model.Gazetteer in its stored form, with the stretches of the edges. No search reads it, and Check
// reads none of its content. A plain instance has none, nor has a file before version 3.
type Gazetteer struct {
	Names texts.Table
	// Stretches has a text for each edge. The last stretch has no count, and takes the segments that are left:
	//
	//	for each stretch, name uvarint | kind uvarint | segments uvarint
	Stretches texts.Table
	// PlaceEnds divides Places among the names of the map.
	PlaceEnds narrow.Ints
	Places    []geo.Point
	// Spots are in order of latitude, then longitude.
	Spots []model.Spot
}

// maxStretches keeps a block of texts within its limit. An edge with more ends as the last of these.
const maxStretches = 1000

// HasNames reports whether the graph knows what its streets are, and what they are called.
func (g *Graph) HasNames() bool { return g.HasGeometry() && g.Gazetteer.Stretches.Len() > 0 }

func (z *Gazetteer) check(edges int) error {
	if z.Stretches.Len() == 0 || z.Stretches.Valid(texts.Blocks(edges)) && z.Names.Valid(z.Names.Len()) && z.PlaceEnds.Valid() {
		return nil
	}
	return errors.New("streets: the names do not match the edges")
}

// packGazetteer takes the edges in their new order.
func packGazetteer(order []model.EdgeID, footpaths *model.Footpaths) Gazetteer {
	records := make([]string, len(order))
	var record []byte
	for e, old := range order {
		if int(old) < footpaths.Stretches.Len() {
			record = appendStretches(record[:0], footpaths.Stretches.At(int(old)))
			records[e] = string(record)
		}
	}
	from := &footpaths.Gazetteer
	spots := slices.Clone(from.Spots)
	slices.SortStableFunc(spots, func(a, b model.Spot) int { return compareSpot(a, b.Point) })
	return Gazetteer{
		Names: packShort(from.Names), Stretches: packShort(records), PlaceEnds: narrow.Pack(from.Places.Ends), Places: from.Places.Items,
		Spots: slices.CompactFunc(spots, func(a, b model.Spot) bool { return a.Point == b.Point }),
	}
}

func compareSpot(s model.Spot, p geo.Point) int {
	return cmp.Or(cmp.Compare(s.Point.Lat, p.Lat), cmp.Compare(s.Point.Lon, p.Lon))
}

func packShort(strings []string) texts.Table {
	table, err := texts.Pack(strings)
	if err != nil {
		panic(err) // model.AsName and maxStretches keep every block far below the limit
	}
	return table
}

func appendStretches(record []byte, stretches []model.Stretch) []byte {
	stretches = stretches[:min(len(stretches), maxStretches)]
	for i, s := range stretches {
		record = binary.AppendUvarint(binary.AppendUvarint(record, uint64(s.Name)), uint64(s.Kind))
		if i < len(stretches)-1 {
			record = binary.AppendUvarint(record, uint64(s.Segments))
		}
	}
	return record
}

// stretchReader goes through the stretches of an edge. Whatever its text holds, it reads as some description.
type stretchReader struct {
	text string
	way  model.Description
	end  int // the segment at which way ends
}

// at returns the description of a segment. The segments must be asked for in order.
func (r *stretchReader) at(segment int) model.Description {
	for segment >= r.end && r.text != "" {
		r.way.Name = model.NameID(r.number())
		r.way.Kind = model.WayKind(r.number())
		r.end += r.number()
	}
	return r.way
}

func (r *stretchReader) number() int {
	value, n := binary.Uvarint([]byte(r.text[:min(len(r.text), binary.MaxVarintLen32)]))
	if n <= 0 {
		r.text = ""
		return 0
	}
	r.text = r.text[n:]
	return int(value % (1 << 31))
}
