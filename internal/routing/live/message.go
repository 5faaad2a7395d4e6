package live

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"strings"
	"time"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
)

const (
	// MaxMessage is the size in bytes of the largest message.
	MaxMessage = 64 << 20
	// maxEntity bounds what one entity takes in decoded form, which may be fifty times larger.
	maxEntity = 1 << 20
)

// The fields of a FeedMessage.
const (
	headerField protowire.Number = 1
	entityField protowire.Number = 2
)

// The reference has gained these since the last release of its Go bindings, which keep them as unknown.
const (
	deletedTrip gtfs.TripDescriptor_ScheduleRelationship = 7
	newTrip     gtfs.TripDescriptor_ScheduleRelationship = 8
	replacement gtfs.TripDescriptor_ScheduleRelationship = 5 // it was deprecated then

	versionField       protowire.Number = 4 // of a FeedHeader
	scheduledTimeField protowire.Number = 4 // of a StopTimeEvent
	stopHeadsignField  protowire.Number = 2 // of StopTimeProperties
	pickupField        protowire.Number = 3 // likewise
	dropOffField       protowire.Number = 4 // likewise
	headsignField      protowire.Number = 5 // of TripProperties
	wheelchairField    protowire.Number = 4 // of a VehicleDescriptor

	noService = 1 // as a pickup or a drop-off
)

var (
	textStart     = regexp.MustCompile(`^(#|header\b|entity\b)`)
	byteOrderMark = []byte("\ufeff")
)

var errNotAMessage = errors.New("it is cut short, or is no GTFS Realtime message")

// lenient lets a missing required field spoil no more than its own update.
var lenient = proto.UnmarshalOptions{AllowPartial: true}

// Timestamp returns that of a message, or zero if it has none. It fails as Read would.
func Timestamp(message []byte) (time.Time, error) {
	_, header, err := open(message)
	return timestampOf(header), err
}

func timestampOf(header *gtfs.FeedHeader) time.Time {
	stamp := header.GetTimestamp()
	if stamp == 0 || stamp >= 1<<35 { // that far off, it is in milliseconds, or nonsense
		return time.Time{}
	}
	return time.Unix(int64(stamp), 0)
}

// open returns a message in binary form, and its header.
func open(message []byte) ([]byte, *gtfs.FeedHeader, error) {
	binary, err := asBinary(message)
	if err != nil {
		return nil, nil, err
	}
	header, err := readHeader(binary)
	if errors.Is(err, errNotAMessage) && json.Valid(bytes.TrimPrefix(message, byteOrderMark)) {
		err = errors.New("it is JSON: ask the source for GTFS Realtime as protobuf")
	}
	return binary, header, err
}

// asBinary turns a small message in protobuf's text format, as people write one by hand, into the usual form.
func asBinary(message []byte) ([]byte, error) {
	text := bytes.TrimLeft(bytes.TrimPrefix(message, byteOrderMark), " \t\r\n")
	if len(message) > maxEntity || !textStart.Match(text) {
		return message, nil
	}
	if _, err := readHeader(message); err == nil {
		return message, nil
	}
	var m gtfs.FeedMessage
	if err := (prototext.UnmarshalOptions{AllowPartial: true, RecursionLimit: 16}).Unmarshal(text, &m); err != nil {
		return nil, fmt.Errorf("its text cannot be read: %.200s", err.Error())
	}
	return proto.MarshalOptions{AllowPartial: true}.Marshal(&m)
}

// readHeader returns the header of a message whose outline is whole.
func readHeader(message []byte) (*gtfs.FeedHeader, error) {
	if len(message) > MaxMessage {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", MaxMessage>>20)
	}
	for rest := message; len(rest) > 0; {
		_, _, n := protowire.ConsumeField(rest)
		if n < 0 {
			return nil, errNotAMessage
		}
		rest = rest[n:]
	}
	header := &gtfs.FeedHeader{}
	switch err := lenient.Unmarshal(lastBytes(message, headerField), header); {
	case err != nil || header.GtfsRealtimeVersion == nil:
		return nil, errNotAMessage
	case header.GetIncrementality() != gtfs.FeedHeader_FULL_DATASET:
		return nil, errors.New("it is differential, which the reference leaves undefined: give the full data set")
	}
	return header, nil
}

// values yields each value of a field, still encoded.
func values(message []byte, field protowire.Number, wire protowire.Type) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for len(message) > 0 {
			number, kind, n := protowire.ConsumeField(message)
			if n < 0 {
				return
			}
			_, _, tag := protowire.ConsumeTag(message)
			if number == field && kind == wire && !yield(message[tag:n]) {
				return
			}
			message = message[n:]
		}
	}
}

func lastBytes(message []byte, field protowire.Number) (data []byte) {
	for value := range values(message, field, protowire.BytesType) {
		data, _ = protowire.ConsumeBytes(value)
	}
	return data
}

// newerNumber reads a field that the bindings do not know.
func newerNumber(m proto.Message, field protowire.Number) (n int64, ok bool) {
	for value := range values(m.ProtoReflect().GetUnknown(), field, protowire.VarintType) {
		bits, _ := protowire.ConsumeVarint(value)
		n, ok = int64(bits), true
	}
	return n, ok
}

func newerText(m proto.Message, field protowire.Number) string {
	return strings.ToValidUTF8(string(lastBytes(m.ProtoReflect().GetUnknown(), field)), "\ufffd")
}
