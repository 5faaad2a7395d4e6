package index

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Leeway says how far the rules between a stop and other single stops stray from the unrestricted walks on foot.
type Leeway struct {
	Saves model.Seconds // the most by which a stated time is shorter than its walk; model.Never if there is no walk
	Costs model.Seconds // the most by which one is longer; model.Never for a ban
}

// FindLeeways returns those of each stop, for both sides of the rules.
func (r *Rules) FindLeeways(walks *Labeling) (alighting, boarding []Leeway) {
	if !r.Any() {
		return nil, nil
	}
	stops := len(r.Station)
	alighting, boarding = make([]Leeway, stops), make([]Leeway, stops)
	toHub := slices.Repeat([]model.Seconds{model.Never}, walks.Hubs())
	for from := range stops {
		label := walks.Out.Hubs.At(from)
		for _, hub := range label {
			toHub[hub.ID] = hub.Time
		}
		for _, rule := range r.Alighting.Rules.At(from) {
			if to := int(rule.Site); to < stops && rule.Ruling != Usual {
				walk := Meet(walks.In.Hubs.At(to), toHub)
				alighting[from].widen(rule.Ruling, walk)
				boarding[to].widen(rule.Ruling, walk)
			}
		}
		for _, hub := range label {
			toHub[hub.ID] = model.Never
		}
	}
	return alighting, boarding
}

func (l *Leeway) widen(ruling Ruling, walk model.Seconds) {
	switch stated := model.Seconds(ruling); {
	case ruling == Banned:
		l.Costs = model.Never
	case walk == model.Never:
		l.Saves = model.Never
	default:
		l.Saves, l.Costs = max(l.Saves, walk-stated), max(l.Costs, stated-walk)
	}
}
