package transit

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// mostShown bounds the journeys that a cursor remembers. Each page adds at most one, and moves past others.
const mostShown = 32

// pageStart is what a cursor says: where a page of a plan starts.
type pageStart struct {
	at      int64 // in Unix seconds
	earlier bool  // whether journeys arrive by then, or else leave from then on
	shown   []shownSpan
}

// shownSpan is a journey of the pages before that this page could repeat. Its times count from the page's start.
type shownSpan struct{ departure, arrival model.Seconds }

// cursor writes the start as signed varints, and then a CRC-32 of those, in base 64.
func (p pageStart) cursor() string {
	direction := int64(1)
	if p.earlier {
		direction = -1
	}
	data := binary.AppendVarint(binary.AppendVarint(nil, direction), p.at)
	for _, span := range p.shown[max(len(p.shown)-mostShown, 0):] {
		data = binary.AppendVarint(binary.AppendVarint(data, int64(span.departure)), int64(span.arrival))
	}
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
}

// parseCursor accepts only what cursor writes.
func parseCursor(text string) (pageStart, error) {
	data, _ := base64.RawURLEncoding.DecodeString(text) // what does not decode is not written again as it was
	reader := bytes.NewReader(data[:max(len(data)-crc32.Size, 0)])
	next := func() int64 {
		value, _ := binary.ReadVarint(reader)
		return value
	}
	within := func(value int64) model.Seconds {
		return model.Seconds(min(max(value, -int64(model.Never)), int64(model.Never)))
	}
	p := pageStart{earlier: next() < 0, at: next()}
	for reader.Len() > 0 && len(p.shown) < mostShown {
		p.shown = append(p.shown, shownSpan{within(next()), within(next())})
	}
	if p.cursor() != text {
		return pageStart{}, invalid("the cursor %.60q is not one that a plan has given", text)
	}
	return p, nil
}
