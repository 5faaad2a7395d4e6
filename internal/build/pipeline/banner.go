package pipeline

import (
	"fmt"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// noticeDays is how long before a feed runs out the builds begin to say so.
const noticeDays = 14

// raiseBanner opens the report with what makes a network useless though it builds: a feed that runs out,
// and streets that belong to another place.
func (b *build) raiseBanner(t *model.Timetable) {
	texts := endings(t, b.City.Days)
	for _, text := range texts {
		b.warn("%s", text)
	}
	for _, note := range b.report.Notes {
		if note.Kind == "extract_mismatch" {
			texts = append(texts, note.Examples[0].Reason)
		}
	}
	b.report.Banner = append([]string{}, texts...)
}

// endings describes the feeds that end within the days asked for, or within noticeDays of the first.
func endings(t *model.Timetable, asked int) (texts []string) {
	first, _ := time.Parse(time.DateOnly, t.Date) // the stage has parsed it
	date := func(day int) string { return first.AddDate(0, 0, day).Format(time.DateOnly) }
	horizon := date(max(noticeDays, asked-1))
	for _, c := range t.Coverage {
		switch feed := strings.TrimSpace("the feed " + c.Feed); {
		case c.Last == "":
		case c.Last < t.Date:
			texts = append(texts, fmt.Sprintf("%s has run out: its last date was %s", feed, c.Last))
		case c.Last <= horizon:
			texts = append(texts, fmt.Sprintf("%s is about to run out: its last date is %s", feed, c.Last))
		case c.Fades <= horizon:
			texts = append(texts, fmt.Sprintf("%s all but runs out: after %s it has under a tenth of its trips", feed, c.Fades))
		}
	}
	if len(t.Coverage) > 0 && t.Days < asked {
		texts = append(texts, fmt.Sprintf("the artifact ends with the service on %s, and has %d of the %d days asked for", date(t.Days-1), t.Days, asked))
	}
	return texts
}
