package extract

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/paulmach/osm"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func (r *reader) detailsOf(tags osm.Tags, isArea bool) model.WayDetails {
	kind := kindOf(tags, isArea)
	return model.WayDetails{Description: model.Description{Name: r.names.id(nameOf(tags, kind)), Kind: kind}, Riding: ridingOf(tags)}
}

func kindOf(tags osm.Tags, isArea bool) model.WayKind {
	switch highway := tags.Find("highway"); {
	case highway == "steps" && isEscalator(tags):
		return model.EscalatorWay
	case highway == "steps":
		return model.StepsWay
	case highway == "elevator":
		return model.LiftWay
	case has(tags, "footway", "crossing") || has(tags, "cycleway", "crossing") || has(tags, "path", "crossing"):
		return model.CrossingWay
	case isPlatform(tags) && platformFor(tags)&model.BusPlatform == 0 && !has(tags, "tram", "yes"):
		return model.StationWay
	case isPlatform(tags), isHall(tags), slices.Contains(pathHighways, highway):
		return model.PathWay
	case isArea:
		return model.SquareWay
	case isMain(highway):
		return model.MainStreetWay
	}
	return model.StreetWay
}

var pathHighways = []string{"", "no", "footway", "path", "cycleway", "bridleway", "track", "corridor"}

// nameOf takes a road's number if it has no name. A platform's name is that of its stop, not of a street.
func nameOf(tags osm.Tags, kind model.WayKind) string {
	switch {
	case isPlatform(tags):
		return ""
	case kind.IsStreet():
		return cmp.Or(tags.Find("name"), tags.Find("ref"))
	}
	return tags.Find("name")
}

// entranceName returns what a node is called if it is the entrance of a station, such as "Kamppi B".
func entranceName(tags osm.Tags) string {
	if !has(tags, "railway", "subway_entrance", "train_station_entrance") {
		return ""
	}
	name, ref := tags.Find("name"), tags.Find("ref")
	if slices.Contains(strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) }), ref) {
		return name
	}
	return name + " " + ref
}

// nameTable numbers the names in the order in which they are met.
type nameTable struct {
	ids   map[string]model.NameID // by their text in the file
	names []string                // one line each, by id less 1
}

func (t *nameTable) id(text string) model.NameID {
	id, known := t.ids[text]
	if known || text == "" {
		return id
	}
	if name := model.AsName(text); name != "" {
		t.names = append(t.names, name)
		id = model.NameID(len(t.names))
	}
	if t.ids == nil {
		t.ids = map[string]model.NameID{}
	}
	t.ids[strings.Clone(text)] = id
	return id
}

// publish gives the streets the names that they use, in alphabetical order, which does not depend on that of the files.
func (t *nameTable) publish(s *model.Streets) {
	eachName := func(visit func(*model.NameID)) {
		for i := range s.Details {
			visit(&s.Details[i].Name)
		}
		for i := range s.Squares {
			visit(&s.Squares[i].Details.Name)
		}
		for i := range s.Gazetteer.Spots {
			visit(&s.Gazetteer.Spots[i].Entrance)
		}
	}
	met := append([]string{""}, t.names...)
	used := make([]string, len(met))
	eachName(func(id *model.NameID) { used[*id] = met[*id] })
	slices.Sort(used)
	used = slices.Compact(used)
	number := make([]model.NameID, len(met))
	for id, name := range met {
		place, _ := slices.BinarySearch(used, name)
		number[id] = model.NameID(place)
	}
	eachName(func(id *model.NameID) { *id = number[*id] })
	s.Gazetteer.Names = used
	s.Gazetteer.Places = placesOf(s)
}
