package motis_test

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"net/url"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/runner/motis"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// readers are the paths that take an id or a cursor, with their queries up to that.
var readers = [][2]string{
	{"/api/v6/trip", "tripId="},
	{"/api/v6/refresh-itinerary", "joinInterlinedLegs=false&itineraryId="},
	{"/api/v6/stoptimes", "stopId=A&pageCursor="},
	{"/api/v6/plan", "joinInterlinedLegs=false&fromPlace=A&toPlace=D&pageCursor="},
}

// valleyRides are all that the valley's timetable offers.
var valleyRides = []string{
	"1 A 08:00 M 08:04", "1 A 08:00 B 08:10", "1 M 08:05 B 08:10", "1 A 08:20 M 08:24", "1 A 08:20 B 08:30", "1 M 08:25 B 08:30",
	"2 C 08:15 D 08:25", "2 C 08:35 D 08:45", "3 D 08:26 E 08:40", fastTrain, slowTrain,
}

// FuzzIDsAndCursors also forges them: it changes what is inside one, and then mends its checksum.
// The answer must be a refusal, or hold only journeys that one can make.
func FuzzIDsAndCursors(f *testing.F) {
	artifact := inline(f, valley, "2024-03-04")
	server := serve(f, artifact, withoutLiveUpdates)
	long := server.plan("fromPlace=48.799,2.3&toPlace=E&pedestrianProfile=FOOT" + at("07:58"))
	walk := server.plan("fromPlace=B&toPlace=C" + at("08:00")).Direct[0]
	for reader, texts := range [][]string{
		{long.Itineraries[0].Legs[1].TripID}, {long.Itineraries[0].ID, walk.ID},
		{server.board("stopId=A" + at("08:10")).PreviousPageCursor}, {long.NextPageCursor, long.PreviousPageCursor},
	} {
		for _, text := range texts {
			f.Add(uint8(reader), false, []byte(text))
			if inside, err := base64.RawURLEncoding.DecodeString(text); err == nil && reader > 0 {
				f.Add(uint8(reader), true, inside[:len(inside)-crc32.Size])
			}
		}
	}
	network, err := request.Open(artifact)
	must(f, err)
	f.Cleanup(func() { must(f, network.Close()) })

	f.Fuzz(func(t *testing.T, reader uint8, forge bool, data []byte) {
		text := string(data)
		if forge {
			text = base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint32(slices.Clone(data), crc32.ChecksumIEEE(data)))
		}
		path := readers[int(reader)%len(readers)]
		var body []byte
		answer, err := motis.Endpoints[path[0]].Read(path[1]+url.QueryEscape(text), request.DefaultRules())
		if err == nil {
			body, err = answer(t.Context(), network, nil)
		}
		if errors.Is(err, transit.ErrInvalidQuery) || errors.Is(err, motis.ErrNotFound) {
			return
		}
		must(t, err)
		var got struct {
			itinerary
			Itineraries []itinerary
		}
		must(t, json.Unmarshal(body, &got))
		for _, it := range append(got.Itineraries, got.itinerary) {
			for i, l := range it.Legs {
				isReal := l.TripID == "" || slices.Contains(valleyRides, itinerary{Legs: []leg{l}}.String())
				follows := i == 0 || it.Legs[i-1].To.StopID == l.From.StopID && !it.Legs[i-1].EndTime.After(l.StartTime)
				if !isReal || !follows {
					t.Errorf("nobody can make leg %d of %v", i, it)
				}
			}
		}
	})
}
