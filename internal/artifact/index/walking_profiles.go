package index

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// ProfileMeta describes a traveller's graph.
type ProfileMeta struct {
	Counts Counts    `json:"counts"` // as in Walking
	Speed  geo.Speed `json:"speed"`  // on the flat
}

// Travellers lists those that the network has a graph for. The first is on foot.
func (m *Meta) Travellers() []model.Traveller {
	all := []model.Traveller{model.OnFoot}
	if m.Wheelchair != nil {
		all = append(all, model.Wheelchair)
	}
	if m.Bicycle != nil {
		all = append(all, model.Bicycle)
	}
	return all
}

// WalkingFor returns the graph of one of Meta.Travellers.
func (n *Network) WalkingFor(traveller model.Traveller) *Walking {
	switch traveller {
	case model.Wheelchair:
		return &n.Wheelchair.Walking
	case model.Bicycle:
		return &n.Bicycle
	default:
		return &n.Walking
	}
}

// SpeedOf returns the speed of one of Meta.Travellers on the flat.
func (n *Network) SpeedOf(traveller model.Traveller) geo.Speed {
	if traveller == model.Bicycle {
		return n.Meta.Bicycle.Speed
	}
	return n.WalkingFor(traveller).Streets.Speed
}

// validProfiles checks that one timetable can serve all travellers.
func (n *Network) validProfiles() bool {
	return every(n.Meta.Travellers(), func(traveller model.Traveller) bool {
		w := n.WalkingFor(traveller)
		return slices.Equal(w.StopVertex, n.Walking.StopVertex) && w.Streets.HasGeometry() == n.Walking.Streets.HasGeometry()
	})
}
