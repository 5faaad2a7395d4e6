// Package livetest writes GTFS Realtime messages for tests.
package livetest

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
)

// Message encodes trip updates, each given by its fields in protobuf's text format. A zero time leaves the timestamp out.
func Message(tb testing.TB, timestamp time.Time, updates ...string) []byte {
	tb.Helper()
	return Encode(tb, Parse(tb, timestamp, updates...))
}

// Parse is Message without the encoding.
func Parse(tb testing.TB, timestamp time.Time, updates ...string) *gtfs.FeedMessage {
	tb.Helper()
	var text strings.Builder
	text.WriteString(`header { gtfs_realtime_version: "2.0" }`)
	for i, update := range updates {
		fmt.Fprintf(&text, "\nentity { id: '%d' trip_update { %s } }", i, update)
	}
	m := &gtfs.FeedMessage{}
	if err := (prototext.UnmarshalOptions{AllowPartial: true}).Unmarshal([]byte(text.String()), m); err != nil {
		tb.Fatal(err)
	}
	if !timestamp.IsZero() {
		m.Header.Timestamp = new(uint64(timestamp.Unix()))
	}
	return m
}

// WithAlerts adds alerts to a message, each given by its fields in protobuf's text format.
func WithAlerts(tb testing.TB, m *gtfs.FeedMessage, alerts ...string) *gtfs.FeedMessage {
	tb.Helper()
	for i, text := range alerts {
		alert := &gtfs.Alert{}
		if err := prototext.Unmarshal([]byte(text), alert); err != nil {
			tb.Fatal(err)
		}
		m.Entity = append(m.Entity, &gtfs.FeedEntity{Id: new(fmt.Sprint("alert ", i)), Alert: alert})
	}
	return m
}

// Encode returns a message's bytes.
func Encode(tb testing.TB, m *gtfs.FeedMessage) []byte {
	tb.Helper()
	message, err := proto.MarshalOptions{AllowPartial: true}.Marshal(m)
	if err != nil {
		tb.Fatal(err)
	}
	return message
}

// SetNumber gives a message one field that is newer than the bindings.
func SetNumber(m proto.Message, field protowire.Number, n int64) {
	m.ProtoReflect().SetUnknown(protowire.AppendVarint(protowire.AppendTag(nil, field, protowire.VarintType), uint64(n)))
}

// SetText is SetNumber for a string.
func SetText(m proto.Message, field protowire.Number, text string) {
	m.ProtoReflect().SetUnknown(protowire.AppendString(protowire.AppendTag(nil, field, protowire.BytesType), text))
}
