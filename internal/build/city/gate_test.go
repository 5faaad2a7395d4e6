package city

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestGateTrips(t *testing.T) {
	const table = "[[gate.trips]]\nfrom = 1234\nto = ' Stade '\nwithin = '45m'\nat = %q\n"
	for text, want := range map[string]WeekTime{
		"Tue 08:00": "Tue 08:00", "tuesday 8:00": "Tue 08:00", " Thurs.  8:30 pm": "Thu 20:30", "SUN, 8h30": "Sun 08:30",
	} {
		c, err := parse(fmt.Sprintf(table, text))
		if err != nil || c.Gate.Trips[0] != (GateTrip{"1234", "Stade", want, Duration(45 * time.Minute)}) {
			t.Errorf("%q: got %+v, %v", text, c.Gate.Trips, err)
		}
	}
	for text, want := range map[string]string{
		fmt.Sprintf(table, "08:00"):                  "not a weekday and a time",
		fmt.Sprintf(table, "T 08:00"):                "not a weekday and a time",
		fmt.Sprintf(table, "Tue 25:00"):              "not a weekday and a time",
		"[[gate.trips]]\nfrom = 'A'\nto = 'B'":       "number 1: it needs from, to, at",
		fmt.Sprintf(table, "Tue 8:00") + "form = ''": "did you mean gate.trips.from",
		"[gate]\nmax_slowdown = 5":                   "0.05 is 5%",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}
