package render

import (
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// eventful has a train that goes on under another name, a timed change, and a bus without a timetable.
func eventful() Answer {
	eight := time.Date(2024, 3, 4, 8, 0, 0, 0, time.UTC)
	leg := func(from, to string, departure, arrival int, line string, vehicle int) transit.Leg {
		l := transit.Leg{Mode: transit.ModeRide, From: transit.Place{ID: from}, To: transit.Place{ID: to}, Stops: 2}
		l.Departure, l.Arrival = eight.Add(time.Duration(departure)*time.Second), eight.Add(time.Duration(arrival)*time.Second)
		if l.Line = (transit.Line{ShortName: line, Type: vehicle}); line == "" {
			l.Mode = transit.ModeWalk
		}
		return l
	}
	legs := []transit.Leg{
		leg("A", "B", 0, 600, "R1", 2), leg("B", "C", 720, 1200, "R2", 2), leg("C", "D", 1200, 1200, "", -1),
		leg("D", "E", 1405, 1990, "7", 3), leg("E", "F", 1990, 2100, "", -1),
	}
	legs[1].StaySeated = true
	legs[2].Path, legs[2].Distance = make([]transit.Position, 2), 80
	legs[3].Headway, legs[3].Boarding, legs[3].Alighting = 10*time.Minute, transit.PhoneAhead, transit.TellDriver
	return Answer{
		Query:    transit.Query{From: legs[0].From, To: legs[4].To, At: eight},
		Journeys: []transit.Journey{{Departure: eight, Arrival: legs[4].Arrival, Rides: 2, Walk: 110 * time.Second, Legs: legs}},
	}
}

func TestEveryKindOfLeg(t *testing.T) {
	marks := []string{`"stay_seated":true`, `"headway_seconds":600,"boarding":"phone_ahead","alighting":"tell_driver"`}
	for format, parts := range map[Format][]string{
		JSON: marks, GeoJSON: marks,
		Brief: {"Mon 08:00:00  Mon ~08:35  about 35 min  2 rides, 1 min 50 s on foot  train R1 continuing as train R2 > bus 7\n"},
		Text: {`
Journey 1: about 35 min, 2 rides, 1 min 50 s on foot
  leaves Mon 2024-03-04 08:00:00 UTC, arrives about Mon 2024-03-04 08:35 UTC
  08:00:00  A
     |      train R1, 2 stops, 10 min
  08:10:00  B
     |      stay seated, 2 min
  08:12:00  B
     |      train R2, 2 stops, 8 min
  08:20:00  C
     |      walk, 80 m
  08:20:00  D
     |      wait about 3 min
  ~08:23    D
     |      phone ahead to be picked up
     |      bus 7, every 10 min, 2 stops, about 10 min
     |      tell the driver to be set down
  ~08:33    E
     |      walk 1 min 50 s
  ~08:35    F
`},
	} {
		got, err := eventful().Render(format)
		for _, part := range parts {
			if err != nil || strings.Count(string(got), part) != 1 {
				t.Errorf("%s: got %v and\n%s\nwant once\n%s", format, err, got, part)
			}
		}
	}
}

func TestDeparturesWithoutTimetableAreEstimates(t *testing.T) {
	answer := eventful()
	legs := answer.Journeys[0].Legs
	got, err := Board{Query: answer.Query, Departures: []transit.Departure{{Ride: legs[0]}, {Ride: legs[3]}}}.Render(Text)
	want := `
TIME                   LINE      TOWARDS  FROM
08:00:00               train R1  B        A
~08:23 (every 10 min)  bus 7     E        D
`
	if err != nil || !strings.HasSuffix(string(got), want) {
		t.Errorf("got %v and\n%s\nwant%s", err, got, want)
	}
}
