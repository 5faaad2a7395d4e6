package osmfile

import (
	"errors"

	"google.golang.org/protobuf/encoding/protowire"
)

// Field numbers of PrimitiveBlock and the messages within it.
const (
	blockStrings, blockGroup                         = 1, 2
	blockGranularity, blockLatOffset, blockLonOffset = 17, 19, 20
	groupNode, groupDense, groupWay, groupRelation   = 1, 2, 3, 4
	objectID, objectKeys, objectValues, objectInfo   = 1, 2, 3, 4
	nodeLat, nodeLon, denseInfo, denseTags           = 8, 9, 5, 10
	wayLats, wayLons                                 = 9, 10
	wayRefs, memberRoles, memberIDs, memberTypes     = 8, 8, 9, 10
	infoVersion, infoVisible                         = 1, 6
)

// kinds is a set of the fields of a PrimitiveGroup, a bit for each.
type kinds uint8

var (
	errString  = errors.New("an index lies outside the string table")
	errLengths = errors.New("lists that belong together differ in length")
)

// checker rewrites a PrimitiveBlock so that the decoder cannot trip on it. The copy has only the fields
// that we use, each once, with lists of matching lengths, valid string indexes and dense nodes.
type checker struct {
	wanted, found kinds
	strings       uint64 // the length of the string table
	group         []byte // the objects rewritten so far
	scratch       []byte
	loose         looseNodes
}

// rewrite returns the checked copy of a block, or nil if it has no wanted object.
func (c *checker) rewrite(data []byte) ([]byte, error) {
	var table, scales []byte
	err := eachField(data, func(number protowire.Number, content column) error {
		switch number {
		case blockStrings:
			table = content
		case blockGranularity, blockLatOffset, blockLonOffset:
			scales = appendScalar(scales, number, content)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if table, err = c.stringTable(table); err != nil {
		return nil, err
	}
	err = eachField(data, func(number protowire.Number, group column) error {
		if number != blockGroup {
			return nil
		}
		if err := eachField(group, c.object); err != nil {
			return err
		}
		return c.flushLoose()
	})
	if err != nil || len(c.group) == 0 {
		return nil, err
	}
	return appendBytes(appendBytes(scales, blockStrings, table), blockGroup, c.group), nil
}

func (c *checker) stringTable(table []byte) ([]byte, error) {
	out := make([]byte, 0, len(table))
	err := eachField(table, func(number protowire.Number, text column) error {
		if number != 1 {
			return errWire
		}
		if c.strings++; c.strings > maxList {
			return errLongList
		}
		out = protowire.AppendBytes(protowire.AppendTag(out, number, protowire.BytesType), text)
		return nil
	})
	return out, err
}

func (c *checker) object(kind protowire.Number, data column) error {
	if kind > groupRelation {
		return nil
	}
	if c.found |= 1 << kind; c.wanted&(1<<kind) == 0 {
		return nil
	}
	var m, info message
	if err := m.parse(data); err != nil {
		return err
	}
	if kind == groupDense {
		if err := info.parse(m[denseInfo]); err != nil {
			return err
		}
		return c.dense(&m, &info)
	}
	if err := errors.Join(info.parse(m[objectInfo]), c.texts(m[objectKeys], m[objectValues]), c.texts(m[objectValues])); err != nil {
		return err
	}
	if kind == groupNode {
		return c.loose.add(&m, &info)
	}
	return c.wayOrRelation(kind, &m, &info)
}

func (c *checker) wayOrRelation(kind protowire.Number, m, info *message) error {
	var buffer [32]byte
	out := m.appendLists(appendScalar(c.scratch[:0], objectID, m[objectID]), objectKeys, objectValues)
	out = appendBytes(out, objectInfo, appendScalar(appendScalar(buffer[:0], infoVersion, info[infoVersion]), infoVisible, info[infoVisible]))
	var err error
	if kind == groupWay {
		err, out = parallel(m[wayRefs]), m.appendLists(out, wayRefs, wayLats, wayLons)
		if len(m[wayLats])+len(m[wayLons]) > 0 {
			err = parallel(m[wayRefs], m[wayLats], m[wayLons])
		}
	} else {
		err, out = c.texts(m[memberRoles], m[memberIDs], m[memberTypes]), m.appendLists(out, memberRoles, memberIDs, memberTypes)
	}
	c.scratch, c.group = out, appendBytes(c.group, kind, out)
	return err
}

func (c *checker) dense(m, info *message) error {
	n := m[objectID].count()
	if n < 0 || m[nodeLat].count() != n || m[nodeLon].count() != n {
		return errLengths
	}
	for _, optional := range []column{info[infoVersion], info[infoVisible]} {
		if len(optional) > 0 && optional.count() != n {
			return errLengths
		}
	}
	if err := c.denseTags(m[denseTags], n); err != nil || n == 0 {
		return err
	}
	m[denseInfo] = info.appendLists(nil, infoVersion, infoVisible)
	c.group = appendBytes(c.group, groupDense, m.appendLists(nil, objectID, denseInfo, nodeLat, nodeLon, denseTags))
	return nil
}

// denseTags checks a list of keys and values in turn, in which a key of 0 ends a node. It may be empty.
func (c *checker) denseTags(list column, nodes int) error {
	if len(list) == 0 {
		return nil
	}
	for length := 0; nodes > 0; {
		index, ok := list.next()
		switch {
		case !ok:
			return errLengths
		case index == 0 && length%2 == 0:
			nodes, length = nodes-1, 0
		case index >= c.strings:
			return errString
		case length == 2*maxList:
			return errLongList
		default:
			length++
		}
	}
	return nil
}

// texts checks a list of string indexes, and that the others run parallel to it.
func (c *checker) texts(indexes column, others ...column) error {
	if err := parallel(indexes, others...); err != nil {
		return err
	}
	for len(indexes) > 0 {
		if index, ok := indexes.next(); !ok || index >= c.strings {
			return errString
		}
	}
	return nil
}

// parallel checks that the lists of one object are whole, equally long and within the limit.
func parallel(list column, others ...column) error {
	n := list.count()
	switch {
	case n < 0:
		return errWire
	case n > maxList:
		return errLongList
	}
	for _, other := range others {
		if other.count() != n {
			return errLengths
		}
	}
	return nil
}

func (c *checker) flushLoose() error {
	loose := c.loose
	c.loose = looseNodes{}
	return c.dense(&loose.dense, &loose.info)
}

// looseNodes gathers nodes that were written one by one into the dense form, the only one that the decoder reads.
type looseNodes struct {
	dense, info message
	last        [nodeLon + 1]int64 // by field, for delta coding
}

func (l *looseNodes) add(node, info *message) error {
	for _, field := range [...]int{objectID, nodeLat, nodeLon} {
		if node[field].count() != 1 {
			return errors.New("a node lacks its id or its position")
		}
		value := protowire.DecodeZigZag(node[field].first())
		l.dense[field] = protowire.AppendVarint(l.dense[field], protowire.EncodeZigZag(value-l.last[field]))
		l.last[field] = value
	}
	for keys, values := node[objectKeys], node[objectValues]; len(keys) > 0; {
		key, _ := keys.next()
		value, _ := values.next()
		if key == 0 {
			return errString
		}
		l.dense[denseTags] = protowire.AppendVarint(protowire.AppendVarint(l.dense[denseTags], key), value)
	}
	l.dense[denseTags] = append(l.dense[denseTags], 0)
	visible := len(info[infoVisible]) == 0 || info[infoVisible].first() != 0
	l.info[infoVisible] = protowire.AppendVarint(l.info[infoVisible], protowire.EncodeBool(visible))
	l.info[infoVersion] = protowire.AppendVarint(l.info[infoVersion], info[infoVersion].first())
	return nil
}
