package transit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
)

// ErrUnknownTrip means that no trip has an id, or that it does not run on a date. Such an error also matches ErrInvalidQuery.
var ErrUnknownTrip = errors.New("unknown trip")

// maxDatesOffered is how many of a trip's dates an error names.
const maxDatesOffered = 7

// TripQuery names one run. A ride's Trip, ServiceDate and TripStart name its own.
type TripQuery struct {
	// ID is the GTFS trip_id. With several feeds it is "feed:id", unless only one of them has the id.
	ID string
	// Date, unless it is zero, is the service date. Only its year, month and day are read.
	Date time.Time
	// Start chooses among several runs, as of a trip in frequencies.txt: the one whose TripStart is nearest, or the first for zero.
	Start time.Time
	// Options are DefaultOptions if nil. Paths, Traveller, Language and IgnoreLive count, and no filter does.
	Options *Options
}

// Trip returns a run as the ride from its first call to its last. It always has Calls, and the alerts of all its stops.
// One that live updates have cancelled has its scheduled times.
func (n *Network) Trip(ctx context.Context, q TripQuery) (ride Leg, err error) {
	o := cmp.Or(q.Options, &defaultOptions)
	unfiltered := Options{Paths: o.Paths, Language: o.Language, IgnoreLive: o.IgnoreLive}
	err = n.withSearcher(func(s *searcher) (err error) {
		if s.settings, err = n.settingsOf(&Query{At: n.info.Start, Options: &unfiltered}, 0); err != nil {
			return err
		}
		if s.profile, err = n.profileFor(o.Traveller); err != nil {
			return err
		}
		s.epoch, s.calls = n.info.Start, true
		found, err := s.findRun(q)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		ride = s.wholeRide(&found)
		return nil
	})
	return ride, err
}

// foundRun is a run with its live times or, if it is cancelled, with its scheduled ones.
type foundRun struct {
	run
	cancelled bool
}

func (s *searcher) wholeRide(r *foundRun) Leg {
	ride, last := Leg{Cancelled: r.cancelled}, len(r.calls)-1
	s.describeRide(&ride, &r.run, 0, last)
	s.judgeRide(&ride, r.calls[0].Stop(), r.calls[last].Stop(), false)
	stops := make([]*Place, len(ride.Calls))
	for i := range stops {
		stops[i] = &ride.Calls[i].Stop
	}
	ride.Alerts = s.alertsOn(&ride, &r.run, stops...)
	return ride
}

// findRun returns the run that a query names, under the searcher's live updates.
func (s *searcher) findRun(q TripQuery) (foundRun, error) {
	all, err := s.runsNamed(q.ID)
	if err != nil {
		return foundRun{}, err
	}
	runs := all
	if !q.Date.IsZero() {
		day := live.DaysBetween(s.info.Start, q.Date)
		runs = slices.DeleteFunc(slices.Clone(all), func(r foundRun) bool { return r.day != day })
	}
	if len(runs) == 0 {
		return foundRun{}, s.notOnDate(q, all)
	}
	wanted := max(q.Start.Unix()-s.index.Meta.Epoch, -int64(model.Never))
	gap := func(r *foundRun) int64 {
		start := int64(s.startOf(&r.run))
		return max(start-wanted, wanted-start)
	}
	return slices.MinFunc(runs, func(a, b foundRun) int { return cmp.Compare(gap(&a), gap(&b)) }), nil
}

// runsNamed returns the runs of an id, which needs no feed before it if only one has it.
func (s *searcher) runsNamed(id string) (runs []foundRun, err error) {
	if runs = s.runsOf(id); len(runs) > 0 {
		return runs, nil
	}
	var ids []string
	for _, feed := range s.index.Meta.Feeds {
		if found := s.runsOf(feed + ":" + id); len(found) > 0 {
			runs, ids = found, append(ids, fmt.Sprintf("%q", feed+":"+id))
		}
	}
	switch len(ids) {
	case 0:
		return nil, unknownTrip("none that runs on the artifact's dates has the id %.80q", id)
	case 1:
		return runs, nil
	default:
		return nil, invalid("several feeds have a trip %.80q; give one of %s", id, strings.Join(ids, ", "))
	}
}

// runsOf returns the runs of exactly an id: those that live updates add, and those of the timetable that none replaces.
func (s *searcher) runsOf(id string) (runs []foundRun) {
	snapshot, changeOf, replaced := s.timetable.snapshot, map[index.RunID]int{}, map[int]bool{}
	for i, changed := range snapshot.runs {
		changeOf[changed.Of] = i
		if changed.Own != nil && changed.Own.ID == id {
			runs = append(runs, foundRun{run: snapshot.changedRun(i)})
			replaced[changed.Day] = replaced[changed.Day] || changed.Own.Replaces != live.NoTrip
		}
	}
	for _, of := range s.matcher("").RunsOf(id) {
		scheduled := s.scheduled.whole.run(of)
		switch i, isChanged := changeOf[of]; {
		case !isChanged:
			runs = append(runs, foundRun{run: scheduled})
		case len(snapshot.runs[i].Calls) > 0:
			runs = append(runs, foundRun{run: snapshot.changedRun(i)})
		case snapshot.runs[i].Announced || !replaced[scheduled.day]:
			runs = append(runs, foundRun{scheduled, true})
		}
	}
	return runs
}

// notOnDate returns the error for a trip that has runs, but none on the query's date.
func (s *searcher) notOnDate(q TripQuery, runs []foundRun) error {
	year, month, day := q.Date.Date()
	if err := s.info.CheckDate(time.Date(year, month, day, 12, 0, 0, 0, s.info.Start.Location())); err != nil {
		return err
	}
	var dates []string
	for _, r := range runs {
		dates = append(dates, s.serviceDate(r.day).Format(time.DateOnly))
	}
	if dates = distinct(dates); len(dates) > maxDatesOffered {
		dates = append(dates[:maxDatesOffered], "and later")
	}
	return unknownTrip("%.80q does not run on %s, but on %s", q.ID, q.Date.Format(time.DateOnly), strings.Join(dates, ", "))
}

func unknownTrip(message string, args ...any) error {
	return fmt.Errorf("%w: %w: %s", ErrInvalidQuery, ErrUnknownTrip, fmt.Sprintf(message, args...))
}
