package indexer

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// prunedHubs lists those of the busiest routes, for as long as they are fewer than the labels' own entries.
func prunedHubs(walks *index.Labeling, t *index.Timetable) (all model.Lists[index.Hub]) {
	order := make([]index.RouteID, t.Calls.Len())
	for id := range order {
		order[id] = index.RouteID(id)
	}
	slices.SortStableFunc(order, func(a, b index.RouteID) int { return cmp.Compare(len(t.Runs.At(int(b))), len(t.Runs.At(int(a)))) })
	byRoute, room := make([]model.Lists[index.Hub], len(order)), len(walks.Out.Hubs.Items)
	finder := index.NewHubPruner(walks)
	for _, id := range order {
		lists := finder.Find(t.Route(id))
		if room -= len(lists.Items); room < 0 {
			break
		}
		byRoute[id] = lists
	}
	for id, lists := range byRoute {
		for position := range t.Calls.At(id) {
			if lists.Len() > 0 {
				all.Items = append(all.Items, lists.At(position)...)
			}
			all.Add()
		}
	}
	return all
}
