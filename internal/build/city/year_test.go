package city

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestSwissAddressFollowsTheTimetableYear(t *testing.T) {
	c, err := Load("../../../cities/switzerland.toml")
	if err != nil {
		t.Fatal(err)
	}
	expect := func(now time.Time, year int) {
		t.Helper()
		if got := c.Address(c.GTFS[0], now); !strings.Contains(got, fmt.Sprintf("/timetable-%d-gtfs2020/", year)) {
			t.Fatalf("with the date %q at %v: got %s, want the year %d", c.Date, now, got, year)
		}
	}
	expect(time.Date(2026, 12, 12, 22, 59, 0, 0, time.UTC), 2026)
	expect(time.Date(2026, 12, 12, 23, 0, 0, 0, time.UTC), 2027) // midnight in Zurich

	year, saturdays := 2020, 0
	for day := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2050; day = day.AddDate(0, 0, 1) {
		c.Date = Date(day.Format(time.DateOnly))
		expect(time.Time{}, year)
		if day.Month() != time.December {
			saturdays = 0
		} else if day.Weekday() == time.Saturday {
			if saturdays++; saturdays == 2 {
				year++
			}
		}
	}
}
