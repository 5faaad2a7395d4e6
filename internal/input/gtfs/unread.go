package gtfs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
)

// unreadColumn is one that bears on routing, and is not read.
type unreadColumn struct {
	file, name string
	idle       string // a value that means the same as none
	onlyPaper  bool   // the model Rider reads it
	effect     string
}

const (
	betweenStopsOnly = "one gets on and off at stops only"
	everyDayAlike    = "the row holds on every day"
	notForWheels     = "it plays no part for wheelchairs"
)

var unreadColumns = []unreadColumn{
	{file: routesFile, name: "continuous_pickup", idle: "1", effect: betweenStopsOnly},
	{file: routesFile, name: "continuous_drop_off", idle: "1", effect: betweenStopsOnly},
	{file: stopTimesFile, name: "continuous_pickup", idle: "1", effect: betweenStopsOnly},
	{file: stopTimesFile, name: "continuous_drop_off", idle: "1", effect: betweenStopsOnly},
	{file: stopTimesFile, name: "pickup_booking_rule_id", effect: "journeys leave no time to book"},
	{file: stopTimesFile, name: "drop_off_booking_rule_id", effect: "journeys leave no time to book"},
	{file: stopTimesFile, name: "local_zone_id", onlyPaper: true, effect: "rides within a zone are offered"},
	{file: tripsFile, name: "trip_route_type", effect: "the trip counts as a vehicle of its line's type"},
	{file: transfersFile, name: "service_id", onlyPaper: true, effect: everyDayAlike},
	{file: transfersFile, name: "wheelchair_transfer", idle: "0", effect: notForWheels},
	{file: transfersFile, name: "min_wheelchair_time", effect: notForWheels},
	{file: pathwaysFile, name: "wheelchair_traversal_time", effect: notForWheels},
	{file: pathwaysFile, name: "max_slope", idle: "0", effect: notForWheels},
	{file: pathwaysFile, name: "min_width", effect: notForWheels},
}

// watched is an unread column of the open file that has had no value yet.
type watched struct {
	*unreadColumn
	column table.Column
}

// watch finds the unread columns of a file.
func (t *row) watch() {
	for i, c := range unreadColumns {
		if c.file == t.file && t.Has(c.name) && (!c.onlyPaper || t.reader.Model != model.Rider) {
			t.unread = append(t.unread, watched{&unreadColumns[i], t.Column(c.name)})
		}
	}
}

// noteUnread names each unread column once, at the first row in which it says something.
func (t *row) noteUnread() {
	for i, w := range slices.Backward(t.unread) {
		if cell := t.Bytes(w.column); len(cell) > 0 && string(cell) != w.idle {
			t.reader.note(unreadValue, t.file, t.Line(), w.name, "the column is not read, so %s", w.effect)
			t.unread = slices.Delete(t.unread, i, i+1)
		}
	}
}
