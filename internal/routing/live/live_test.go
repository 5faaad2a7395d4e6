package live_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

var date = time.Date(2024, 3, 4, 0, 0, 0, 0, time.UTC)

// read returns what some updates make of a town with one trip, t.
func read(t *testing.T, updates ...string) *live.Batch {
	t.Helper()
	town := st.Parse(t, "trip t A@8:00 B@8:10 C@8:20 D@8:30")
	trips := texts.NewReader(&town.Index.Names.Trips)
	ids := live.IDs{Stop: town.Name, Line: func(model.LineID) string { return "line" }, Trip: func(trip index.TripID) string {
		id, err := trips.At(int(trip)*index.TripTexts + index.TripName)
		if err != nil {
			t.Fatal(err)
		}
		return id
	}}
	batch, err := live.NewMatcher(town.Index, date, ids, "").Read(livetest.Message(t, time.Time{}, updates...), date.Add(8*time.Hour))
	if err != nil {
		t.Fatal(err)
	}
	return batch
}

// departures tells the minutes past 8:00 at which a run leaves its calls. One that is no prediction is in brackets.
func departures(run *live.Run) string {
	var times []string
	for position, departure := range run.Departures {
		format := "(%d)"
		if run.KnowsDeparture(position) {
			format = "%d"
		}
		times = append(times, fmt.Sprintf(format, (departure-st.Clock(8, 0))/60))
	}
	return strings.Join(times, " ")
}

func TestADelayCarriesOnAndNeverBack(t *testing.T) {
	late := func(stop string, minutes int) string {
		return fmt.Sprintf("stop_time_update { stop_id: %q departure { delay: %d } } ", stop, 60*minutes)
	}
	const noData = "stop_time_update { stop_id: 'C' schedule_relationship: NO_DATA }"
	for calls, want := range map[string]string{
		late("B", 5):                "(0) 15 25 35",
		late("B", 5) + late("D", 1): "(0) 15 25 31",
		late("B", 5) + noData:       "(0) 15 (20) (30)",
		late("B", 15) + noData:      "(0) 25 (25) (30)",
	} {
		batch := read(t, "trip { trip_id: 't' } "+calls)
		if len(batch.Runs) != 1 {
			t.Fatalf("%s: %d runs, and unmatched %v", calls, len(batch.Runs), batch.Unmatched)
		}
		if got := departures(&batch.Runs[0]); got != want {
			t.Errorf("%s: got %s, want %s", calls, got, want)
		}
	}
}

func TestAnUpdateThatIsNotAppliedHasItsReason(t *testing.T) {
	batch := read(t,
		"trip { trip_id: 't' } delay: 60",
		"trip { trip_id: 't' } delay: 120",
		"trip { trip_id: 'other' } delay: 60",
		"trip { trip_id: 't' start_date: '20240310' } delay: 60",
		"trip { trip_id: 't' start_date: 'Monday' } delay: 60",
	)
	want := map[live.Reason]int{live.Repeated: 1, live.UnknownTrip: 1, live.UnknownRun: 1, live.Unreadable: 1}
	if batch.Matched != 1 || !maps.Equal(batch.Unmatched, want) {
		t.Errorf("matched %d, and not %v", batch.Matched, batch.Unmatched)
	}
}
