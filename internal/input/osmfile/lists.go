package osmfile

import (
	"github.com/paulmach/osm"
	"google.golang.org/protobuf/encoding/protowire"
)

// The methods below take values off the parallel lists of an object. On a fault they record it, and return zero.

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err = err
	}
}

func (d *decoder) unsigned(list *column) uint64 {
	value, n := protowire.ConsumeVarint(*list)
	switch {
	case n > 0:
		*list = (*list)[n:]
	case len(*list) == 0:
		d.fail(errLengths)
	default:
		d.fail(errWire)
	}
	return value
}

func (d *decoder) signed(list *column) int64 { return protowire.DecodeZigZag(d.unsigned(list)) }

// usedUp wants nothing left of the lists that run parallel to one that has ended.
func (d *decoder) usedUp(lists ...column) {
	for _, list := range lists {
		if len(list) > 0 {
			d.fail(errLengths)
		}
	}
}

// fits wants a list to be within the limit.
func (d *decoder) fits(length int) {
	if length > maxList {
		d.fail(errLongList)
	}
}

func (d *decoder) text(index uint64) string {
	if index >= uint64(len(d.strings)) {
		d.fail(errString)
		return ""
	}
	return d.strings[index]
}

func (d *decoder) degrees(lat, lon int64) (float64, float64) {
	return float64(d.latOffset+d.granularity*lat) / 1e9, float64(d.lonOffset+d.granularity*lon) / 1e9
}

// tags appends the tags of an object that has a list of keys and one of values.
func (d *decoder) tags(tags osm.Tags, m *message) osm.Tags {
	for len(m[objectKeys]) > 0 && d.err == nil {
		tags = append(tags, osm.Tag{Key: d.text(d.unsigned(&m[objectKeys])), Value: d.text(d.unsigned(&m[objectValues]))})
		d.fits(len(tags))
	}
	d.usedUp(m[objectValues])
	return tags
}

// denseTags appends the tags of one node from a list of keys and values in turn, in which a key of 0 ends a node.
func (d *decoder) denseTags(tags osm.Tags, list *column) osm.Tags {
	for key := d.unsigned(list); key != 0 && d.err == nil; key = d.unsigned(list) {
		tags = append(tags, osm.Tag{Key: d.text(key), Value: d.text(d.unsigned(list))})
		d.fits(len(tags))
	}
	return tags
}
