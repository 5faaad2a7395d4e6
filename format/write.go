package format

import (
	"encoding/json"
	"io"

	"github.com/hubwalk/hubwalk/internal/artifact/envelope"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// Write writes a network as an artifact. The same network always gives the same bytes.
func Write(w io.Writer, network *index.Network) error {
	if err := checkByteOrder(); err != nil {
		return err
	}
	text, err := json.Marshal(meta{network.Meta, network.Walking.Streets.Speed, network.Connections.Fleet})
	if err != nil {
		return err
	}
	sections := []envelope.Section{{Tag: metaTag, Codec: envelope.JSON, Data: text}}
	for _, f := range fields(network) {
		if data := f.bytes(); len(data) > 0 || !f.sparse {
			sections = append(sections, envelope.Section{Tag: f.tag, Codec: f.codec, Data: data})
		}
	}
	return envelope.Write(w, sections)
}
