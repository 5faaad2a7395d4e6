package osmfile

import (
	"cmp"
	"errors"

	"github.com/paulmach/osm"
	"google.golang.org/protobuf/encoding/protowire"
)

// Field numbers of PrimitiveBlock and the messages within it.
const (
	blockStrings, blockGroup                         = 1, 2
	blockGranularity, blockLatOffset, blockLonOffset = 17, 19, 20
	groupNode, groupDense, groupWay, groupRelation   = 1, 2, 3, 4
	objectID, objectKeys, objectValues, objectInfo   = 1, 2, 3, 4
	nodeLat, nodeLon, denseInfo, denseTags           = 8, 9, 5, 10
	wayRefs, wayLats, wayLons                        = 8, 9, 10
	memberRoles, memberIDs, memberTypes              = 8, 9, 10
	infoVersion, infoVisible                         = 1, 6
)

var (
	errString  = errors.New("an index lies outside the string table")
	errLengths = errors.New("lists that belong together differ in length")

	memberTypeOf = map[uint64]osm.Type{0: osm.TypeNode, 1: osm.TypeWay, 2: osm.TypeRelation}
)

// decoder hands the objects of PrimitiveBlocks to a visitor. It keeps its first failure, and visits nothing after it.
type decoder struct {
	visitor Visitor
	err     error

	// These are those of the current block.
	found                             kinds
	strings                           []string
	granularity, latOffset, lonOffset int64 // in nanodegrees

	// These are reused for each object.
	node     osm.Node
	way      osm.Way
	relation osm.Relation
}

// block decodes one block, and returns the kinds of object that it holds, wanted or not.
func (d *decoder) block(data []byte) (kinds, error) {
	d.found, d.strings = 0, d.strings[:0]
	d.granularity, d.latOffset, d.lonOffset = 100, 0, 0
	// Writers put the scales after the groups that they apply to.
	if err := eachField(data, d.setting); err != nil {
		return 0, err
	}
	err := eachField(data, func(number protowire.Number, group column) error {
		if number != blockGroup {
			return nil
		}
		return eachField(group, d.object)
	})
	return d.found, err
}

func (d *decoder) setting(number protowire.Number, content column) error {
	switch number {
	case blockGranularity:
		d.granularity = int64(content.first())
	case blockLatOffset:
		d.latOffset = int64(content.first())
	case blockLonOffset:
		d.lonOffset = int64(content.first())
	case blockStrings:
		return eachField(content, func(_ protowire.Number, text column) error {
			d.strings = append(d.strings, string(text))
			d.fits(len(d.strings))
			return d.err
		})
	}
	return nil
}

func (d *decoder) object(kind protowire.Number, data column) error {
	if kind > groupRelation {
		return nil
	}
	d.found |= 1 << kind
	if d.visitor.kinds()&(1<<kind) == 0 {
		return nil
	}
	infoField := objectInfo
	if kind == groupDense {
		infoField = denseInfo
	}
	var m, info message
	if err := cmp.Or(m.parse(data), info.parse(m[infoField])); err != nil {
		return err
	}
	switch kind {
	case groupNode:
		d.plainNode(&m, &info)
	case groupDense:
		d.denseNodes(&m, &info)
	case groupWay:
		d.readWay(&m, &info)
	case groupRelation:
		d.readRelation(&m, &info)
	}
	return d.err
}

func (d *decoder) plainNode(m, info *message) {
	if len(m[objectID]) == 0 || len(m[nodeLat]) == 0 || len(m[nodeLon]) == 0 {
		d.fail(errors.New("a node lacks its id or its position"))
	}
	n := &d.node
	n.ID, n.Tags = osm.NodeID(d.signed(&m[objectID])), d.tags(n.Tags[:0], m)
	n.Version, n.Visible = info.version()
	n.Lat, n.Lon = d.degrees(d.signed(&m[nodeLat]), d.signed(&m[nodeLon]))
	if d.err == nil {
		d.visitor.Node(n)
	}
}

func (d *decoder) denseNodes(m, info *message) {
	hasVersions, hasVisibles, hasTags := len(info[infoVersion]) > 0, len(info[infoVisible]) > 0, len(m[denseTags]) > 0
	n := &d.node
	*n = osm.Node{Visible: true, Tags: n.Tags[:0]}
	for lat, lon := int64(0), int64(0); len(m[objectID]) > 0; {
		n.ID += osm.NodeID(d.signed(&m[objectID]))
		lat += d.signed(&m[nodeLat])
		lon += d.signed(&m[nodeLon])
		n.Lat, n.Lon = d.degrees(lat, lon)
		if hasVersions {
			n.Version = int(int32(d.unsigned(&info[infoVersion])))
		}
		if hasVisibles {
			n.Visible = d.unsigned(&info[infoVisible]) != 0
		}
		if hasTags {
			n.Tags = d.denseTags(n.Tags[:0], &m[denseTags])
		}
		if d.err != nil {
			return
		}
		d.visitor.Node(n)
	}
	d.usedUp(m[nodeLat], m[nodeLon], info[infoVersion], info[infoVisible])
}

func (d *decoder) readWay(m, info *message) {
	w, located := &d.way, len(m[wayLats])+len(m[wayLons]) > 0
	w.ID, w.Tags, w.Nodes = osm.WayID(m[objectID].first()), d.tags(w.Tags[:0], m), w.Nodes[:0]
	w.Version, w.Visible = info.version()
	var node osm.WayNode
	for lat, lon := int64(0), int64(0); len(m[wayRefs]) > 0 && d.err == nil; d.fits(len(w.Nodes)) {
		node.ID += osm.NodeID(d.signed(&m[wayRefs]))
		if located {
			lat += d.signed(&m[wayLats])
			lon += d.signed(&m[wayLons])
			node.Lat, node.Lon = d.degrees(lat, lon)
		}
		w.Nodes = append(w.Nodes, node)
	}
	d.usedUp(m[wayLats], m[wayLons])
	if d.err == nil {
		d.visitor.Way(w)
	}
}

func (d *decoder) readRelation(m, info *message) {
	r := &d.relation
	r.ID, r.Tags, r.Members = osm.RelationID(m[objectID].first()), d.tags(r.Tags[:0], m), r.Members[:0]
	r.Version, r.Visible = info.version()
	for ref := int64(0); len(m[memberIDs]) > 0 && d.err == nil; d.fits(len(r.Members)) {
		ref += d.signed(&m[memberIDs])
		r.Members = append(r.Members, osm.Member{Ref: ref, Role: d.text(d.unsigned(&m[memberRoles])), Type: memberTypeOf[d.unsigned(&m[memberTypes])]})
	}
	d.usedUp(m[memberRoles], m[memberTypes])
	if d.err == nil {
		d.visitor.Relation(r)
	}
}

// version reads the Info of one object.
func (m *message) version() (version int, visible bool) {
	return int(int32(m[infoVersion].first())), len(m[infoVisible]) == 0 || m[infoVisible].first() != 0
}
