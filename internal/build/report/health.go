package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/build/finding"
)

// A feed is found wanting if it has this share of its stops off the streets, or of its trips left out.
// Nearly every real feed has a few of each.
const maxOffStreets, maxTripsLeftOut = 0.1, 0.05

// maxDatesNamed bounds the idle dates that a finding lists.
const maxDatesNamed = 4

// tripFaults are the kinds of note that each leave a whole trip out.
var tripFaults = []string{"unknown_route", "unknown_service", "broken_trip", "short_trip", "repeated_sequence", "missing_time", "time_backwards"}

// graveNotes are the kinds of note that change journeys however few they count, with what to do about them.
var graveNotes = map[finding.Kind]string{
	finding.Misplaced: "Nobody can walk to such a stop. Ask the feed's publisher to mend its position.",
	finding.Unread:    "Journeys may break what this column says. See whether it matters to your riders.",
}

// examineFeeds finds what is wrong with each feed on its own, which the sums over all would hide.
func (r *Report) examineFeeds() {
	feeds := slices.Clone(r.Service)
	slices.SortStableFunc(feeds, func(a, b index.Service) int { return cmp.Compare(offStreets(b), offStreets(a)) })
	for _, feed := range feeds {
		r.findOffStreets(feed)
		r.findIdleDates(feed)
	}
	r.findTripsLeftOut()
	for _, note := range r.Notes {
		if action, grave := graveNotes[finding.Kind(note.Kind)]; grave {
			r.find(finding.Kind(note.Kind), "", note.String(), action)
		}
	}
}

// HasStreets reports whether the network was built on an extract.
func (r *Report) HasStreets() bool {
	return slices.ContainsFunc(r.Sources, func(s Source) bool { return s.Kind == "osm" })
}

func offStreets(feed index.Service) float64 {
	return float64(feed.Stops-feed.Snapped) / float64(max(feed.Stops, 1))
}

func title(feed index.Service) string { return strings.TrimSpace("the feed " + feed.Feed) }

func (r *Report) find(kind finding.Kind, feed, message, action string) {
	r.Findings = append(r.Findings, finding.Finding{Severity: finding.Check, Kind: kind, Feed: feed, Message: message, Action: action})
}

func (r *Report) findOffStreets(feed index.Service) {
	said := len(r.Service) == 1 && slices.ContainsFunc(r.Findings, func(f finding.Finding) bool { return f.Kind == finding.Mismatch })
	if said || !r.HasStreets() || offStreets(feed) < maxOffStreets {
		return
	}
	r.find(finding.OffStreets, feed.Feed,
		fmt.Sprintf("%s has %s of its %s stops (%.0f%%) off the streets, where nobody can walk to them",
			title(feed), Number(feed.Stops-feed.Snapped), Number(feed.Stops), 100*offStreets(feed)),
		"Take an extract that covers them, or cut them off with --area. If they lie inside the extract, look at their positions.")
}

// findIdleDates passes over the dates after a feed's last, which have a finding of their own.
func (r *Report) findIdleDates(feed index.Service) {
	var idle []string
	for day, trips := range feed.TripsPerDay {
		if date := r.TripsPerDay[day]; trips == 0 && date.Date <= feed.Last {
			idle = append(idle, date.Weekday[:3]+" "+date.Date)
		}
	}
	if len(idle) == 0 {
		return
	}
	dates := strings.Join(idle[:min(len(idle), maxDatesNamed)], ", ")
	if len(idle) > maxDatesNamed {
		dates += fmt.Sprintf(" and %d more dates", len(idle)-maxDatesNamed)
	}
	r.find(finding.IdleDates, feed.Feed, fmt.Sprintf("%s has no trip on %s", title(feed), dates),
		"If its vehicles do run then, its calendar.txt or trips.txt lacks those days: ask its publisher.")
}

func (r *Report) findTripsLeftOut() {
	left := 0
	for _, note := range r.Notes {
		if slices.Contains(tripFaults, note.Kind) {
			left += note.Count
		}
	}
	if float64(left) > maxTripsLeftOut*float64(left+r.Counts.Trips) {
		r.find(finding.TripsLeft, "", fmt.Sprintf("faulty rows leave %s trips out, while %s run on these dates", Number(left), Number(r.Counts.Trips)),
			"The report's notes name the files and the lines. Send them to the feed's publisher.")
	}
}
