package timetable_test

import (
	"archive/zip"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// everySecond has trip t leave every second, for some hours of every day.
func everySecond(hours int) feed {
	rows := frequenciesHeader
	for hour := 0; hour < hours; hour += 5 {
		rows += fmt.Sprintf("t,%d:00,%d:00,1\n", hour, hour+5)
	}
	return base.with(feed{"calendar.txt": everyDay, "frequencies.txt": rows})
}

func manyCalls(n int) feed {
	var rows strings.Builder
	for i := range n {
		fmt.Fprintf(&rows, "t,8:00,,%c,%d\n", 'A'+i%3, i)
	}
	return times(rows.String())
}

// Each of these small feeds would take gigabytes.
func TestLimitsRefuseBeforeTheMemoryIsSpent(t *testing.T) {
	const budget = 200 << 20
	for _, c := range []struct {
		feed feed
		days int
		want string
	}{
		{everySecond(200), 400, "runs from 2023-09-11 to 2024-10-14, more than the limit of 250000000: build fewer days"},
		{everySecond(20).with(manyCalls(8000)), 1, "stop events on 2023-09-11, more than the limit of 536870912"},
		{everySecond(20).with(times("t,0:00,,A,1\nt,999:00,,B,2")), 1, "hours of runs on 2023-09-11, more than the limit of 500000000"},
		{base.with(feed{"stop_times.txt": "+" + strings.Repeat("t,8:00,,A,1\n", 4_000_000)}), 1, "stop_times.txt: there are more rows than the limit of"},
	} {
		path := file(t, c.feed.zip(t, zip.Deflate))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := build(t, timetable.Options{Days: c.days}, timetable.Source{Path: path})
		runtime.ReadMemStats(&after)
		routecheck.ExpectError(t, err, c.want)
		if spent := after.TotalAlloc - before.TotalAlloc; spent > budget {
			t.Errorf("%s: %d MiB were allocated first", c.want, spent>>20)
		}
	}
}

func TestPastALimitBadRulesAreOnlyCounted(t *testing.T) {
	const rows, named = 260_000, 250_000
	path := base.with(feed{"transfers.txt": transfersHeader + strings.Repeat("X,A,3\n", rows)}).folder(t)
	feeds, err := timetable.ReadAs(t.Context(), model.Rider, []timetable.Source{{Path: path}}, 1, nil)
	must(t, err)
	if note := feeds.Notes[0]; len(note.Examples) != named || feeds.Notes.Count("unnamed_transfer") != rows-named {
		t.Errorf("%d rows are named as %s, and %d only counted", len(note.Examples), note.Kind, feeds.Notes.Count("unnamed_transfer"))
	}
}
