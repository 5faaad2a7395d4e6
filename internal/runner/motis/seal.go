package motis

import (
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"net/url"
)

// seal writes parameters as an opaque text: their query string and a CRC-32 of that, in base 64. The checksum tells
// a damaged text. Anyone can make a sound one, so its values are read as warily as those of a request.
func seal(values url.Values) string {
	data := []byte(values.Encode())
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
}

// unseal accepts only what seal writes.
func unseal(text string) (values url.Values, ok bool) {
	data, _ := base64.RawURLEncoding.DecodeString(text) // what does not decode or parse is not written again as it was
	values, _ = url.ParseQuery(string(data[:max(len(data)-crc32.Size, 0)]))
	return values, seal(values) == text
}

// sealed returns the parameters inside a parameter. They must have one that tells their kind.
func (p *parameters) sealed(name, has string) *parameters {
	values, ok := unseal(p.value(name))
	if !ok || !values.Has(has) {
		p.fail("%s: %.60q is not one that this path has given", name, p.value(name))
	}
	return &parameters{values: values, version: p.version, rules: p.rules, failure: p.failure}
}
