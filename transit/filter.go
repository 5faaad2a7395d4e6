package transit

import (
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/names"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// filter is the part of the options that takes trips or stops out of the timetable.
type filter struct {
	vehicles, avoided   string
	wheelchair, bicycle bool
}

// filterOf spares a wheelchair the view if nothing is closed to it. The artifact must be for the options' traveller.
func (s *snapshot) filterOf(o *Options) filter {
	return filter{o.Vehicles, o.AvoidLines, o.Traveller == Wheelchair && s.barsWheelchairs(), o.Traveller == Bicycle || o.BicycleTrips}
}

// editFor returns a snapshot's edit, with what a filter leaves out.
func (n *Network) editFor(f filter, s *snapshot) (view.Edit, error) {
	allowed, err := vehiclesIn(f.vehicles)
	if err != nil {
		return view.Edit{}, err
	}
	avoided, err := n.linesIn(f.avoided)
	if err != nil {
		return view.Edit{}, err
	}
	allows := func(kind int) bool {
		return len(allowed) == 0 || allowed[Line{Type: kind}.Vehicle()] || allowed[strconv.Itoa(kind)]
	}
	dropped := []bool{len(allowed) > 0 && !allowed[strconv.Itoa(unknownType)]} // per line, after model.NoLine
	for line, kind := range n.index.Names.LineType {
		dropped = append(dropped, avoided[model.LineID(line)] || !allows(int(kind)))
	}
	edit := s.edit
	edit.Drops = func(trip index.TripID) bool {
		return dropped[s.lineOf(trip)-model.NoLine] || f.wheelchair && s.Wheelchair.Trips[trip] == model.Inaccessible ||
			f.bicycle && s.Names.Bikes(trip) != model.Accessible
	}
	edit.Omits = func(i int) bool {
		return dropped[s.lineOf(edit.Runs[i].Trip)-model.NoLine] || f.wheelchair && s.runs[i].Wheelchair == model.Inaccessible ||
			f.bicycle && s.runs[i].Bikes != model.Accessible
	}
	if f.wheelchair {
		edit.Closes = func(stop model.StopID) bool { return s.Wheelchair.Stops[stop] == model.Inaccessible }
	}
	return edit, nil
}

// items reads a list as a row of CSV, so that an item with a comma can stand in double quotes.
func items(what, list string) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(list))
	reader.LazyQuotes, reader.TrimLeadingSpace, reader.FieldsPerRecord = true, true, -1
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, invalid("the list of %s cannot be read: %v", what, err)
	}
	return slices.DeleteFunc(slices.Concat(rows...), func(item string) bool { return strings.TrimSpace(item) == "" }), nil
}

// unknownType is the Line.Type of a trip without a line.
const unknownType = -1

var spaces = strings.NewReplacer("_", " ", "-", " ")

func vehiclesIn(list string) (map[string]bool, error) {
	given, err := items("vehicles", list)
	all, found := slices.Compact(slices.Sorted(maps.Values(vehicleNames))), map[string]bool{}
	for _, text := range given {
		name := strings.ToLower(strings.TrimSpace(spaces.Replace(text)))
		if kind, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
			name = strconv.Itoa(kind)
		} else if !slices.Contains(all, name) {
			hint, known := "", names.New(len(all), len(all), func(i int) names.Entry { return names.Entry{Name: all[i], Station: -1} })
			if near := known.Search(text); len(near) > 0 {
				hint = fmt.Sprintf("; did you mean %q?", all[near[0]])
			}
			return nil, invalid("no vehicle is called %.60q%s (there are %s)", text, hint, strings.Join(all, ", "))
		}
		found[name] = true
	}
	return found, err
}

// linesIn reads the ids of lines. One that is unique needs no feed before it.
func (n *Network) linesIn(list string) (map[model.LineID]bool, error) {
	given, err := items("lines", list)
	if len(given) == 0 {
		return nil, err
	}
	ids, found := map[string][]model.LineID{}, map[model.LineID]bool{}
	for line := range model.LineID(n.index.Meta.Lines) {
		if _, bare, ok := strings.Cut(n.lineID(line), ":"); ok && len(n.index.Meta.Feeds) > 0 {
			ids[bare] = append(ids[bare], line)
		}
	}
	for line := range model.LineID(n.index.Meta.Lines) {
		ids[n.lineID(line)] = []model.LineID{line}
	}
	for _, id := range given {
		if len(ids[id]) == 0 {
			id = strings.TrimSpace(id)
		}
		switch matches := ids[id]; len(matches) {
		case 0:
			return nil, invalid("no line has the id %.60q%s", id, offerLines(n, "; did you mean ", n.linesLike(id)))
		case 1:
			found[matches[0]] = true
		default:
			return nil, invalid("several feeds have a line %.60q%s", id, offerLines(n, "; give one of ", matches))
		}
	}
	return found, nil
}

func (n *Network) lineID(line model.LineID) string {
	return text(n.lines, int(line)*index.LineTexts+index.LineID)
}

func (n *Network) linesLike(text string) []int {
	count := n.index.Meta.Lines
	return names.New(count, count, func(i int) names.Entry {
		line := n.line(i)
		return names.Entry{ID: line.ID, Name: line.ShortName + " " + line.LongName, Station: -1}
	}).Search(text)
}

func offerLines[T int | model.LineID](n *Network, lead string, lines []T) (offer string) {
	for _, i := range lines[:min(len(lines), maxSuggestions)] {
		line := n.line(int(i))
		offer, lead = fmt.Sprintf("%s%s%q", offer, lead, line.ID), ", "
		if name := strings.TrimSpace(line.ShortName + " " + line.LongName); name != "" && name != line.ID {
			offer += fmt.Sprintf(" (%q)", name)
		}
	}
	return offer
}
