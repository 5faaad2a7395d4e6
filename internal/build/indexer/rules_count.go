package indexer

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func countRules(t *model.Timetable, laidOut *index.Rules) index.RuleCounts {
	c := index.RuleCounts{StaySeated: len(laidOut.Alighting.StaySeated.Items)}
	ofKind := [...]*int{model.UsualChange: &c.Usual, model.TimedChange: &c.Timed, model.MinimumChange: &c.Minimum, model.BannedChange: &c.Banned}
	for _, rule := range t.Rules {
		if *ofKind[rule.Kind]++; !rule.ForAllTrips() {
			c.Narrow++
		}
	}
	for _, link := range t.Links {
		if link.Forbidden {
			c.Unseated++
		} else {
			c.Seated++
		}
	}
	return c
}
