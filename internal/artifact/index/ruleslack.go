package index

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// RuleSlack says how far the rules between a stop and other single stops stray from the unrestricted walks on foot.
type RuleSlack struct {
	Saves model.Seconds // the most by which a stated time is shorter than its walk; model.Never if there is no walk
	// Costs is the most by which one is longer, or model.Never for a ban. It may leave out the rules that name a line
	// or a trip at this stop, since those concern few arrivals.
	Costs model.Seconds
}

// FindRuleSlacks returns those of each stop, for both sides of the rules.
func (r *Rules) FindRuleSlacks(walks *Labeling) (alighting, boarding []RuleSlack) {
	if !r.Any() {
		return nil, nil
	}
	stops := len(r.Station)
	alighting, boarding = make([]RuleSlack, stops), make([]RuleSlack, stops)
	toHub := slices.Repeat([]model.Seconds{model.Never}, walks.Hubs())
	for from := range stops {
		label := walks.Out.Hubs.At(from)
		for _, hub := range label {
			toHub[hub.ID] = hub.Time
		}
		for _, rule := range r.Alighting.Rules.At(from) {
			if to := int(rule.Site); to < stops && rule.Constraint != Usual {
				walk := Meet(walks.In.Hubs.At(to), toHub)
				alighting[from].widen(rule.Constraint, rule.Own, walk)
				boarding[to].widen(rule.Constraint, rule.Other, walk)
			}
		}
		for _, hub := range label {
			toHub[hub.ID] = model.Never
		}
	}
	return alighting, boarding
}

func (l *RuleSlack) widen(constraint Constraint, own Party, walk model.Seconds) {
	var saves, costs model.Seconds
	switch stated := model.Seconds(constraint); {
	case constraint == Banned:
		costs = model.Never
	case walk == model.Never:
		saves = model.Never
	default:
		saves, costs = walk-stated, stated-walk
	}
	l.Saves = max(l.Saves, saves)
	if own == Anyone {
		l.Costs = max(l.Costs, costs)
	}
}
