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

// first returns the value of a scalar field, or 0 if it is absent.
func (c column) first() uint64 {
	value, _ := protowire.ConsumeVarint(c)
	return value
}
