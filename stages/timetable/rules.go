package timetable

import (
	"fmt"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// addRules adds the feed's rules and links to a timetable that does not have its lines yet.
func (l *layout) addRules(t *model.Timetable) {
	sets := daySets{layout: l, to: t, ofService: map[model.DaySet]model.DaySet{}, known: map[string]model.DaySet{}}
	first := len(t.Rules)
	for _, rule := range l.Rules {
		rule.Days = sets.number(rule.Days)
		t.Rules = append(t.Rules, rule)
	}
	for end := range ends(t.Rules[first:]) {
		if end.Line != model.NoLine {
			end.Line += model.LineID(len(t.Lines))
		}
	}
	for _, link := range l.Links {
		link.Days = sets.number(link.Days)
		t.Links = append(t.Links, link)
	}
}

// daySets turns the services that a feed's rows name into a timetable's sets of days. Most are alike over a few days.
type daySets struct {
	*layout
	to        *model.Timetable
	ofService map[model.DaySet]model.DaySet
	known     map[string]model.DaySet
}

func (s *daySets) number(service model.DaySet) model.DaySet {
	if service != model.EveryDay && s.ofService[service] == model.EveryDay {
		days := s.days.At(int(service - 1))
		key := fmt.Sprint(days)
		if s.known[key] == model.EveryDay {
			s.to.DaySets = append(s.to.DaySets, days)
			s.known[key] = model.DaySet(len(s.to.DaySets))
		}
		s.ofService[service] = s.known[key]
	}
	return s.ofService[service]
}
