package timetable

import (
	"cmp"
	"iter"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
)

// merge numbers the places of all feeds together.
func merge(as model.Model, names []string, parsed []*gtfs.Feed) *Feeds {
	feeds := &Feeds{Model: as, Names: names, Zone: parsed[0].Schedule.Zones[0]}
	stops := 0
	var byID []*gtfs.Feed
	for _, feed := range parsed {
		feeds.Schedules = append(feeds.Schedules, feed.Schedule)
		feeds.Notes.Merge(feed.Notes)
		for _, name := range feed.Attribution {
			if !slices.Contains(feeds.Attribution, name) {
				feeds.Attribution = append(feeds.Attribution, name)
			}
		}
		if n := len(feed.Places.Stops); n > 0 {
			stops, byID = stops+n, append(byID, feed)
		}
	}
	// The ids of a feed share a prefix, so they stay together and in order.
	slices.SortFunc(byID, func(a, b *gtfs.Feed) int { return cmp.Compare(a.Places.Stops[0].ID, b.Places.Stops[0].ID) })
	for _, feed := range byID {
		first := model.StopID(len(feeds.Places.Stops))
		calls := feed.Schedule.Patterns.Items
		for i, call := range calls {
			calls[i] = call.At(first + call.Stop())
		}
		for end := range ends(feed.Schedule.Rules) {
			if end.Station == model.NoStation {
				end.Stop += first
			} else {
				end.Station += model.StationID(len(feeds.Places.Stations))
			}
		}
		appendPlaces(&feeds.Places, &feed.Places, stops)
	}
	return feeds
}

// ends yields both ends of each rule.
func ends(rules []model.Rule) iter.Seq[*model.RuleEnd] {
	return func(yield func(*model.RuleEnd) bool) {
		for i := range rules {
			if !yield(&rules[i].From) || !yield(&rules[i].To) {
				return
			}
		}
	}
}

// appendPlaces adds the places of one feed to all, which will have the given number of stops in the end.
func appendPlaces(all, feed *model.Places, stops int) {
	firstStop, firstStation := model.StopID(len(all.Stops)), model.StationID(len(all.Stations))
	vertex := func(v model.VertexID) model.VertexID {
		if int(v) < len(feed.Stops) {
			return v + model.VertexID(firstStop)
		}
		return v + model.VertexID(stops+len(all.Locations)-len(feed.Stops))
	}
	for _, stop := range feed.Stops {
		if stop.Station != model.NoStation {
			stop.Station += firstStation
		}
		all.Stops = append(all.Stops, stop)
	}
	for _, t := range feed.Transfers {
		all.Transfers = append(all.Transfers, model.Transfer{From: firstStop + t.From, To: firstStop + t.To, Time: t.Time})
	}
	for _, p := range feed.Pathways {
		p.From, p.To = vertex(p.From), vertex(p.To)
		all.Pathways = append(all.Pathways, p)
	}
	all.Stations = append(all.Stations, feed.Stations...)
	for _, location := range feed.Locations {
		if location.Station != model.NoStation {
			location.Station += firstStation
		}
		all.Locations = append(all.Locations, location)
	}
}
