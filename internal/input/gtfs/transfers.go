package gtfs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// The values of transfer_type that matter here.
const (
	minimumTime = 2
	impossible  = 3
	inSeat      = 4
	reboard     = 5
)

// maxPairs bounds the pairs of stops that transfers.txt expands to.
const maxPairs = 10_000_000

var errTooManyPairs = fmt.Errorf("the rows so far join more pairs of stops than the limit of %d", maxPairs)

// statement is what one row says about one pair of stops.
type statement struct {
	model.Transfer      // a ban takes model.Never
	stations       int8 // how many ends of the row are stations
}

// readTransfers reads transfers.txt. In the model Paper, its rows are walks and change times.
func (r *reader) readTransfers() error {
	if r.Model == model.Rider {
		return r.readRules()
	}
	var rules []statement
	err := r.each(transfersFile, []string{"transfer_type"}, func(t *row) error {
		t.key = t.Column("from_stop_id")
		time, ok := transferTime(t)
		if !ok {
			return nil
		}
		a, b, ok := r.ends(t)
		if !ok {
			return nil
		}
		if time == model.Never {
			t.note(bannedTransfer, "the ban on changing to %.60q is not enforced", t.cell("to_stop_id"))
		}
		from, to := &r.locations.items[r.callingPoint(a)], &r.locations.items[r.callingPoint(b)]
		if len(rules)+len(from.stops)*len(to.stops) > maxPairs {
			return errTooManyPairs
		}
		var stations int8
		for _, end := range [...]*location{from, to} {
			if end.isStation() {
				stations++
			}
		}
		for _, a := range from.stops {
			for _, b := range to.stops {
				rules = append(rules, statement{model.Transfer{From: a, To: b, Time: time}, stations})
			}
		}
		return nil
	})
	if err == nil {
		r.applyRules(rules)
	}
	return err
}

// ends returns the locations that a row of transfers.txt or pathways.txt joins, or notes that one is unknown.
// A row that leads out of the area is passed over.
func (r *reader) ends(t *row) (from, to int32, ok bool) {
	if from, ok = r.locations.find(t, "from_stop_id", unknownStop); ok {
		to, ok = r.locations.find(t, "to_stop_id", unknownStop)
	}
	return from, to, ok && !r.locations.items[from].isCutOff() && !r.locations.items[to].isCutOff()
}

// isCutOff reports whether a location is outside the area with all its stops.
func (l *location) isCutOff() bool { return l.outside && len(l.stops) == 0 }

// transferTime returns the time that a row states for all riders, or model.Never for a ban. It notes any other row.
func transferTime(t *row) (model.Seconds, bool) {
	kind, ok := t.number("transfer_type", 0, reboard)
	isSet := func(column string) bool { return len(t.cell(column)) > 0 }
	switch {
	case !ok:
	case kind >= inSeat || slices.ContainsFunc([]string{"from_trip_id", "to_trip_id", "from_route_id", "to_route_id"}, isSet):
		t.note(tripTransfer, "a rule of type %d for certain trips or routes is not enforced", kind)
	case kind == impossible:
		return model.Never, true
	case kind != minimumTime:
		t.note(untimedTransfer, "a rule of type %d has no effect", kind)
	case !isSet("min_transfer_time"):
		t.reject("min_transfer_time", "a number of seconds")
	default:
		seconds, ok := t.number("min_transfer_time", 0, int64(model.MaxEdge))
		return model.Seconds(seconds), ok
	}
	return 0, false
}

// applyRules keeps one rule per pair: that with the fewest stations for ends, and of those the strictest.
func (r *reader) applyRules(rules []statement) {
	slices.SortFunc(rules, func(a, b statement) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.stations, b.stations), cmp.Compare(b.Time, a.Time))
	})
	places := &r.feed.Places
	for _, rule := range slices.CompactFunc(rules, func(a, b statement) bool { return a.From == b.From && a.To == b.To }) {
		switch {
		case rule.Time == model.Never:
		case rule.From == rule.To:
			places.Stops[rule.From].Change = rule.Time
		default:
			places.Transfers = append(places.Transfers, rule.Transfer)
		}
	}
}
