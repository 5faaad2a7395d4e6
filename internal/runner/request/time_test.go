package request

import (
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

func network(t *testing.T, zone, date string) *transit.Info {
	t.Helper()
	location, err := time.LoadLocation(zone)
	if err != nil {
		t.Fatal(err)
	}
	start, err := time.ParseInLocation(time.DateOnly, date, location)
	if err != nil {
		t.Fatal(err)
	}
	return &transit.Info{Start: start}
}

func TestTimes(t *testing.T) {
	paris, spring := network(t, "Europe/Paris", "2023-09-11"), network(t, "Europe/Paris", "2024-03-31")
	const eight = "2023-09-11T08:00:00+02:00"
	for _, c := range []struct {
		on         *transit.Info
		text, want string
		noted      bool
	}{
		{paris, "2023-09-11T08:00", eight, false},
		{paris, "2023-09-11 8:00:00", eight, false},
		{paris, "2023/09/11 08:00", eight, false},
		{paris, "2023-09-11t06:00z", eight, false},
		{paris, "2023-09-11T06:00:00.000Z", eight, false},
		{paris, "2023-09-11T03:00-03:00", eight, false},
		{paris, "2023-09-11 03:00:00 -0300", eight, false},
		{paris, "2023-09-11 07:00:00+01", eight, false},
		{paris, "2023-09-11T07:00:00 01:00", eight, false},
		{paris, "08:00", eight, false},
		{paris, "11 Sep 2023 08:00", eight, false},
		{paris, "11-SEP-2023 8h00", eight, false},
		{paris, "September 11, 2023, 8am", eight, false},
		{paris, "2023-9-11 8:00 AM", eight, false},
		{paris, "2023-09-11 8:00:00\u202fam +02:00", eight, false},
		{paris, "8:00 pm", "2023-09-11T20:00:00+02:00", false},
		{paris, "12:05 AM", "2023-09-11T00:05:00+02:00", false},
		{paris, "12 pm", "2023-09-11T12:00:00+02:00", false},
		{paris, "8h30", "2023-09-11T08:30:00+02:00", false},
		{paris, "1 Oct 2023", "2023-10-01T00:00:00+02:00", false},
		{paris, "13/09/2023 08:00", "2023-09-13T08:00:00+02:00", false},
		{paris, "9/13/2023 8:00 AM", "2023-09-13T08:00:00+02:00", false},
		{paris, "09.09.2023", "2023-09-09T00:00:00+02:00", false},
		{paris, "2024-02-29T08:00", "2024-02-29T08:00:00+01:00", false},
		{paris, "0", "2023-09-11T00:00:00+02:00", false},
		{paris, "0.0", "2023-09-11T00:00:00+02:00", false},
		{paris, "1800", "2023-09-11T00:30:00+02:00", false},
		{paris, "28800", eight, false},
		{paris, "28800.0", eight, false},
		{paris, "2023-09-12", "2023-09-12T00:00:00+02:00", false},
		{paris, "2023-10-29T01:59:59", "2023-10-29T01:59:59+02:00", false},
		{paris, "2023-10-29T02:30", "2023-10-29T02:30:00+02:00", true},
		{paris, "2023-10-29T02:30+01:00", "2023-10-29T02:30:00+01:00", false},
		{paris, "2023-10-29T03:00", "2023-10-29T03:00:00+01:00", false},
		{spring, "02:30", "2024-03-31T03:00:00+02:00", true},
		{spring, "08:00", "2024-03-31T08:00:00+02:00", false},
		{spring, "28800", "2024-03-31T09:00:00+02:00", false},
		{network(t, "America/Sao_Paulo", "2017-10-14"), "2017-10-15", "2017-10-15T01:00:00-02:00", true},
		{network(t, "Pacific/Auckland", "2024-04-07"), "02:00", "2024-04-07T02:00:00+13:00", true},
	} {
		var written Time
		err := written.UnmarshalText([]byte(c.text))
		if at, note := written.On(c.on); err != nil || at.Format(time.RFC3339) != c.want || (note != "") != c.noted {
			t.Errorf("%q is %v, with the note %q and the error %v; want %s", c.text, at, note, err, c.want)
		}
	}
}

func TestWhatIsNoTime(t *testing.T) {
	for _, text := range []string{
		"", " ", "soon", "24:00", "08:60", "8h3", "13/13/2023", "12/09/23", "08:00Z", "2023-02-30T08:00", "28800.5", "28.800", "99999999999999",
		"13:00 PM", "8:00 08:00", "2023-09-11 08:00 CEST", "2023-09-11T08:0002", "2023-09-11 8",
	} {
		if err := new(Time).UnmarshalText([]byte(text)); err == nil {
			t.Errorf("%q was read as a time", text)
		}
	}
}

func TestDoubtsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"03/04/2023":       "2023-04-03 for 3 April or 2023-03-04 for 4 March",
		"3.4.2023 8:00 am": "the day or the month may come first",
		"0800":             "no count of seconds: write a clock, as in 08:00",
		"0930":             "as in 09:30",
		"093015":           "as in 09:30:15",
		"028800":           "leading zero",
	} {
		if err := new(Time).UnmarshalText([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestTheDefaultIsNow(t *testing.T) {
	before := time.Now().Truncate(time.Second)
	if at, _ := (Time{}).On(network(t, "UTC", "2023-09-11")); at.Before(before) || at.After(time.Now()) {
		t.Errorf("got %v at %v", at, before)
	}
}
