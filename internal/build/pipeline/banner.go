package pipeline

import (
	"fmt"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/download"
	"github.com/hubwalk/hubwalk/internal/build/finding"
)

// noticeDays is how long before a feed runs out the builds begin to say so.
const noticeDays = 14

// raiseBanner starts the findings with what makes a network useless though it builds: a feed that runs out,
// a source that is stale, and streets that belong to another place.
func (b *build) raiseBanner(t *model.Timetable) {
	found := endings(t, b.City.Days)
	for _, f := range found {
		b.warn("%s", f.Message)
	}
	for _, s := range b.sources() {
		if s.copy.State == download.Stale {
			found = append(found, b.staleness(s))
		}
	}
	for _, note := range b.report.Notes {
		if note.Kind == string(finding.Mismatch) {
			found = append(found, finding.Finding{
				Severity: finding.Check, Kind: finding.Mismatch, Message: note.Examples[0].Reason,
				Action: "Take an extract that covers the feed, or cut the feed to the extract with --area.",
			})
		}
	}
	b.report.Findings, b.report.Banner = found, []string{}
	for _, f := range found {
		b.report.Banner = append(b.report.Banner, f.Message)
	}
}

func (b *build) staleness(s *source) finding.Finding {
	f := finding.Finding{
		Severity: finding.Check, Kind: finding.StaleSource,
		Message: fmt.Sprintf("the source %s is stale: its copy is from %s, since the download fails: %v", s.title(), s.Confirmed.Format(copyTime), s.copy.Failure),
		Action:  "Mend its address or its key, or ask its publisher. Once the copy is older than max_stale, builds fail.",
	}
	if s.Kind == gtfsKind && len(b.feeds) > 1 {
		f.Feed = s.Name
	}
	return f
}

// endings describes the feeds that end within the days asked for, or within noticeDays of the first.
func endings(t *model.Timetable, asked int) (found []finding.Finding) {
	first, _ := time.Parse(time.DateOnly, t.Date) // the stage has parsed it
	date := func(day int) string { return first.AddDate(0, 0, day).Format(time.DateOnly) }
	add := func(feed, format string, args ...any) {
		found = append(found, finding.Finding{
			Severity: finding.Check, Kind: finding.RunsOut, Feed: feed, Message: fmt.Sprintf(format, args...), Action: "Get a newer feed from its publisher.",
		})
	}
	horizon := date(max(noticeDays, asked-1))
	for _, c := range t.Coverage {
		switch feed := strings.TrimSpace("the feed " + c.Feed); {
		case c.Last == "":
		case c.Last < t.Date:
			add(c.Feed, "%s has run out: its last date was %s", feed, c.Last)
		case c.Last <= horizon:
			add(c.Feed, "%s is about to run out: its last date is %s", feed, c.Last)
		case c.Fades <= horizon:
			add(c.Feed, "%s all but runs out: after %s it has under a tenth of its trips", feed, c.Fades)
		}
	}
	if len(t.Coverage) > 0 && t.Days < asked {
		add("", "the artifact ends with the service on %s, and has %d of the %d days asked for", date(t.Days-1), t.Days, asked)
	}
	return found
}
