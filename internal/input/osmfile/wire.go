package osmfile

import (
	"errors"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

var errWire = errors.New("malformed protocol buffer")

// column is the content of a protobuf field: bytes, or varints end to end.
type column []byte

// eachField visits the varint and length-delimited fields of a message. OSM defines no others.
func eachField(data []byte, visit func(protowire.Number, column) error) error {
	for len(data) > 0 {
		number, wireType, n := protowire.ConsumeTag(data)
		if n < 0 {
			return errWire
		}
		data = data[n:]
		var content []byte
		switch wireType {
		case protowire.BytesType:
			content, n = protowire.ConsumeBytes(data)
		case protowire.VarintType:
			_, n = protowire.ConsumeVarint(data)
			content = data[:max(n, 0)]
		default:
			n = -1
		}
		if n < 0 {
			return errWire
		}
		data = data[n:]
		if err := visit(number, slices.Clip(content)); err != nil {
			return err
		}
	}
	return nil
}

// message holds the fields of a small message by number. The occurrences of a field are joined,
// so a list reads the same whether it was written packed, unpacked or in pieces.
type message [11]column

func (m *message) parse(data []byte) error {
	return eachField(data, func(number protowire.Number, content column) error {
		switch {
		case int(number) >= len(m):
		case m[number] == nil:
			m[number] = content
		default:
			m[number] = append(m[number], content...)
		}
		return nil
	})
}

// next takes the first varint off c.
func (c *column) next() (value uint64, ok bool) {
	value, n := protowire.ConsumeVarint(*c)
	if n < 0 {
		return 0, false
	}
	*c = (*c)[n:]
	return value, true
}

// first returns the value of a scalar field, or 0 if it is absent.
func (c column) first() uint64 {
	value, _ := c.next()
	return value
}

// count returns the number of varints, or -1 if the last is cut short.
func (c column) count() int {
	if len(c) > 0 && c[len(c)-1] >= 0x80 {
		return -1
	}
	n := 0
	for _, b := range c {
		n += int(^b >> 7)
	}
	return n
}

// appendBytes appends a length-delimited field, unless it is empty.
func appendBytes(out []byte, number protowire.Number, content []byte) []byte {
	if len(content) == 0 {
		return out
	}
	return protowire.AppendBytes(protowire.AppendTag(out, number, protowire.BytesType), content)
}

// appendScalar appends a varint field, unless it is absent.
func appendScalar(out []byte, number protowire.Number, content column) []byte {
	if len(content) == 0 {
		return out
	}
	return protowire.AppendVarint(protowire.AppendTag(out, number, protowire.VarintType), content.first())
}

// appendLists appends the given fields of m as packed lists.
func (m *message) appendLists(out []byte, numbers ...protowire.Number) []byte {
	for _, number := range numbers {
		out = appendBytes(out, number, m[number])
	}
	return out
}
