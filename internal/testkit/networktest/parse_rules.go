package networktest

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

var ruleKinds = map[string]model.RuleKind{"usual": model.UsualChange, "timed": model.TimedChange, "ban": model.BannedChange}

func (p *parser) rules() {
	t := p.Timetable
	for _, r := range p.rows["rule"] {
		kind, named := ruleKinds[r.words[2]]
		rule := model.Rule{From: p.ruleEnd(r, 0, "from"), To: p.ruleEnd(r, 1, "to"), Kind: kind, Days: p.days(r)}
		if !named {
			rule.Kind, rule.Time = model.MinimumChange, p.seconds(r.words[2])
		}
		t.Rules = append(t.Rules, rule)
	}
	for _, kind := range []string{"link", "nolink"} {
		for _, r := range p.rows[kind] {
			t.Links = append(t.Links, model.TripLink{
				From: r.words[0], To: r.words[1], Forbidden: kind == "nolink", Days: p.days(r),
				BeforeEnd: int32(p.number(cmp.Or(r.keys["beforeend"], "0"))), AfterStart: int32(p.number(cmp.Or(r.keys["afterstart"], "0"))),
			})
		}
	}
	if len(t.Rules)+len(t.Links) > 0 || slices.ContainsFunc(p.rows["trip"], func(r row) bool { return r.keys["block"] != "" }) {
		t.Model = model.Rider
	}
}

func (p *parser) days(r row) model.DaySet {
	if r.keys["days"] == "" {
		return model.EveryDay
	}
	p.Timetable.DaySets = append(p.Timetable.DaySets, numbers[int16](p, r.keys["days"]))
	return model.DaySet(len(p.Timetable.DaySets))
}

func (p *parser) ruleEnd(r row, word int, side string) model.RuleEnd {
	places, id := &p.Timetable.Places, r.words[word]
	e := model.RuleEnd{Line: model.NoLine, Trip: r.keys[side+"trip"]}
	if line := r.keys[side+"line"]; line != "" {
		e.Line = p.line(line)
	}
	if e.Station = model.StationID(slices.IndexFunc(places.Stations, func(s model.Station) bool { return s.ID == id })); e.Station == model.NoStation {
		if e.Stop = model.StopID(slices.IndexFunc(places.Stops, func(s model.Stop) bool { return s.ID == id })); e.Stop < 0 {
			p.tb.Fatalf("a rule names %q, which is no stop or station", id)
		}
	}
	return e
}
