package extract_test

import (
	"compress/zlib"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"google.golang.org/protobuf/encoding/protowire"
)

// pbf is one manner of writing a PBF file. The zero value is raw blocks of dense nodes.
type pbf struct {
	codec   string // "zlib" or "zstd"
	loose   bool   // nodes are written one by one
	scaled  bool   // coordinates use a granularity and an offset of their own
	located bool   // ways carry the positions of their nodes, and plain nodes are left out
}

// file writes a map, in blocks of up to three objects of one kind.
func (p pbf) file(text string) []byte {
	out := p.header("OsmSchema-V0.6", "DenseNodes")
	objects := parse(text)
	if p.located {
		out, objects = p.frame("OSMHeader", field(5, []byte("LocationsOnWays"))), locateWays(objects)
	}
	for len(objects) > 0 {
		n := 1
		for n < min(3, len(objects)) && objects[n].kind == objects[0].kind {
			n++
		}
		out, objects = append(out, p.frame("OSMData", p.block(objects[:n]))...), objects[n:]
	}
	return out
}

// locateWays moves the positions of nodes to their ways. It keeps the nodes about which there is more to say.
func locateWays(objects []object) (kept []object) {
	nodes, copies := map[int64]object{}, map[int64]int{}
	for _, o := range objects {
		if o.kind == "node" {
			nodes[o.id] = o
			copies[o.id]++
		}
	}
	for _, o := range objects {
		for _, id := range o.refs {
			node, found := nodes[id]
			if !found {
				node.lat, node.lon = math.MaxInt32, math.MaxInt32
			}
			o.lats, o.lons = append(o.lats, node.lat), append(o.lons, node.lon)
		}
		if o.kind != "node" || len(o.tags) > 0 || o.deleted || copies[o.id] > 1 || o.lon > 180e7 {
			kept = append(kept, o)
		}
	}
	return kept
}

func (p pbf) header(features ...string) []byte {
	var data []byte
	for _, feature := range features {
		data = append(data, field(4, []byte(feature))...)
	}
	return p.frame("OSMHeader", data)
}

func (p pbf) frame(blockType string, data []byte) []byte {
	switch p.codec {
	case "zlib":
		return frameBlob(blockType, scalar(2, int64(len(data))), field(3, deflated(data)))
	case "zstd":
		return frameBlob(blockType, scalar(2, int64(len(data))), field(7, zstd.EncodeTo(nil, data)))
	}
	return frameBlob(blockType, field(1, data))
}

func frameBlob(blockType string, fields ...[]byte) []byte {
	blob := slices.Concat(fields...)
	header := slices.Concat(field(1, []byte(blockType)), scalar(3, int64(len(blob))))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, blob)
}

func (p pbf) block(objects []object) []byte {
	table, count := field(1), int64(0)
	index := func(text string) int64 {
		table, count = append(table, field(1, []byte(text))...), count+1
		return count
	}
	var group, scales []byte
	var ids, lats, lons, versions, visibles, denseTags []int64
	for _, o := range objects {
		if p.scaled {
			o.lat, o.lon, scales = (o.lat-1e7)/10, o.lon/10, slices.Concat(scalar(17, 1000), scalar(19, 1e9))
		}
		var keys, values []int64
		for _, tag := range o.tags {
			key, value, _ := strings.Cut(tag, "=")
			keys, values = append(keys, index(key)), append(values, index(value))
			denseTags = append(denseTags, count-1, count)
		}
		visible := int64(protowire.EncodeBool(!o.deleted))
		common := slices.Concat(list(2, keys...), list(3, values...), field(4, scalar(1, int64(o.version)), scalar(6, visible)))
		switch members := len(o.refs); {
		case o.kind == "way":
			group = append(group, field(3, scalar(1, o.id), common, deltas(8, o.refs...), deltas(9, o.lats...), deltas(10, o.lons...))...)
		case o.kind == "relation":
			roles, types := slices.Repeat([]int64{index("outer")}, members), slices.Repeat([]int64{1}, members)
			group = append(group, field(4, scalar(1, o.id), common, list(8, roles...), deltas(9, o.refs...), list(10, types...))...)
		case p.loose:
			group = append(group, field(1, scalar(1, zigzag(o.id)), common, scalar(8, zigzag(o.lat)), scalar(9, zigzag(o.lon)))...)
		default:
			ids, lats, lons = append(ids, o.id), append(lats, o.lat), append(lons, o.lon)
			versions, visibles, denseTags = append(versions, int64(o.version)), append(visibles, visible), append(denseTags, 0)
		}
	}
	if ids != nil {
		info := field(5, list(1, versions...), list(6, visibles...))
		group = field(2, deltas(1, ids...), info, deltas(8, lats...), deltas(9, lons...), list(10, denseTags...))
	}
	return slices.Concat(field(1, table), field(2, group), scales)
}

func field(number protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), slices.Concat(parts...))
}

func scalar(number protowire.Number, value int64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), uint64(value))
}

func list(number protowire.Number, values ...int64) []byte {
	var data []byte
	for _, value := range values {
		data = protowire.AppendVarint(data, uint64(value))
	}
	return field(number, data)
}

func deltas(number protowire.Number, values ...int64) []byte {
	coded, last := make([]int64, len(values)), int64(0)
	for i, value := range values {
		coded[i], last = zigzag(value-last), value
	}
	return list(number, coded...)
}

func zigzag(value int64) int64 { return int64(protowire.EncodeZigZag(value)) }

func deflated(data []byte) []byte { return pack(zlib.NewWriter, data) }
