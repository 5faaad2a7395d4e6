package request

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/dates"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// Run names one run of a trip.
type Run struct {
	Trip  string
	Date  Date
	Start Time
}

// Date is a day of the calendar. The zero value is one that was not given.
type Date time.Time

// UnmarshalText reads a date as a Time's is read.
func (d *Date) UnmarshalText(text []byte) error {
	date, err := dates.Parse(strings.TrimSpace(string(text)))
	if err != nil {
		return fmt.Errorf("%q %w", text, err)
	}
	*d = Date(date)
	return nil
}

// start returns the time near which the run starts. A clock alone is on the run's date.
// The default is now or, if the artifact does not cover that, zero for the first run.
func (r Run) start(info transit.Info) time.Time {
	if date := time.Time(r.Date); !date.IsZero() && r.Start.form == clock {
		info.Start = time.Date(date.Year(), date.Month(), date.Day(), 12, 0, 0, 0, info.Start.Location())
	}
	at, _ := r.Start.On(&info)
	if r.Start.form == now && info.CheckDate(at) != nil {
		return time.Time{}
	}
	return at
}

// Trip answers with one run, whole.
func Trip(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	options := r.Options()
	options.Paths = !r.NoPaths
	ride, err := n.Trip(ctx, transit.TripQuery{ID: r.Run.Trip, Date: time.Time(r.Run.Date), Start: r.Run.start(n.Info), Options: options})
	if err != nil {
		return nil, err
	}
	return render.Trip{Ride: ride}.Render(r.Format)
}

// Lines answers with all the lines.
func Lines(_ context.Context, n *Network, r *Request) ([]byte, error) {
	lines, err := n.AllLines()
	if err != nil {
		return nil, err
	}
	return render.Lines(lines).Render(r.Format)
}
