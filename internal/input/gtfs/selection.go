package gtfs

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// maxSuggestions is how many agencies an error offers.
const maxSuggestions = 5

// idHash stands for an id that is not kept, in a fraction of its memory.
type idHash uint64

func hashOf(id []byte) idHash {
	hash := fnv.New64a()
	_, _ = hash.Write(id) // it never fails
	return idHash(hash.Sum64())
}

// idSet is a set of ids. The zero value is empty, and can only be read.
type idSet map[idHash]struct{}

func (s idSet) add(id []byte) { s[hashOf(id)] = struct{}{} }

func (s idSet) has(id []byte) bool {
	if len(s) == 0 {
		return false
	}
	_, ok := s[hashOf(id)]
	return ok
}

// selects reports whether only a part of the feed is wanted.
func (o *Options) selects() bool { return o.Area.Cuts() || len(o.Agencies) > 0 }

// readsTwice reports whether selectRows reads a file.
func (o *Options) readsTwice(file string) bool {
	return o.selects() && (file == routesFile || file == tripsFile || file == transfersFile) || o.Area.Cuts() && file == stopTimesFile
}

// chooseAgencies marks those that are not wanted.
func (r *reader) chooseAgencies() error {
	for _, wanted := range r.Agencies {
		if !slices.ContainsFunc(r.agencies, func(a agency) bool { return a.isCalled(wanted) }) {
			return fmt.Errorf("no agency has the id or the name %.60q; did you mean %s?", wanted, r.agenciesLike(wanted))
		}
	}
	for i, a := range r.agencies {
		r.agencies[i].omitted = len(r.Agencies) > 0 && !slices.ContainsFunc(r.Agencies, a.isCalled)
	}
	return nil
}

func (a agency) isCalled(text string) bool {
	text = strings.TrimSpace(text)
	return text != "" && (text == a.id || strings.EqualFold(text, a.name))
}

func (r *reader) agenciesLike(text string) string {
	text = strings.ToLower(text)
	distance := func(a agency) int {
		id, name := strings.ToLower(a.id), strings.ToLower(a.name)
		if strings.Contains(name, text) {
			return 0
		}
		return min(levenshtein.ComputeDistance(text, id), levenshtein.ComputeDistance(text, name))
	}
	nearest := slices.SortedStableFunc(slices.Values(r.agencies), func(a, b agency) int { return cmp.Compare(distance(a), distance(b)) })
	var offers []string
	for _, a := range nearest[:min(len(nearest), maxSuggestions)] {
		if a.id == "" {
			offers = append(offers, fmt.Sprintf("%.60q", a.name))
		} else {
			offers = append(offers, fmt.Sprintf("%.60q (%.60q)", a.id, a.name))
		}
	}
	return strings.Join(offers, ", ")
}

// selectRows reads some files once ahead, to find the lines, trips and services that are wanted. The others are then
// passed over, so that memory follows what is kept. A trip is wanted if it calls twice in the area.
func (r *reader) selectRows() error {
	if !r.selects() {
		return nil
	}
	notes := r.feed.Notes
	r.feed.Notes = nil
	defer func() { r.feed.Notes, r.namedRules = notes, 0 }() // the second reading notes all again
	r.lines.omitted, r.trips.omitted, r.wantedServices = idSet{}, idSet{}, idSet{}
	calls, err := r.countCallsInside()
	if err != nil {
		return err
	}
	unused := idSet{}
	err = r.each(routesFile, []string{"route_id"}, func(t *row) error {
		if a, known := r.agencyOf(t); a.omitted || !known && len(r.Agencies) > 0 {
			r.lines.omitted.add(t.Bytes(t.key))
		}
		unused.add(t.Bytes(t.key))
		return nil
	})
	if err != nil {
		return err
	}
	err = r.each(tripsFile, tripColumns, func(t *row) error {
		if id := t.Bytes(t.key); r.lines.omitted.has(t.cell("route_id")) || r.Area.Cuts() && calls[hashOf(id)] < 2 {
			r.trips.omitted.add(id)
		} else {
			delete(unused, hashOf(t.cell("route_id")))
			r.wantedServices.add(t.cell("service_id"))
		}
		return nil
	})
	if err != nil {
		return err
	}
	maps.Copy(r.lines.omitted, unused)
	return r.each(transfersFile, []string{"transfer_type"}, func(t *row) error {
		if !r.trips.omitted.has(t.cell("from_trip_id")) && !r.trips.omitted.has(t.cell("to_trip_id")) {
			r.wantedServices.add(t.cell("service_id"))
		}
		return nil
	})
}

// countCallsInside returns how often each trip calls in the area, up to twice.
func (r *reader) countCallsInside() (map[idHash]uint8, error) {
	if !r.Area.Cuts() {
		return nil, nil
	}
	calls := map[idHash]uint8{}
	return calls, r.open(stopTimesFile, stopTimeKeys, func(t *row) error {
		stop := t.Column("stop_id")
		for t.next() {
			if at, ok := r.locations.ids.Find(t.Bytes(stop)); ok && !r.locations.items[r.callingPoint(at)].outside {
				trip := hashOf(t.Bytes(t.key))
				calls[trip] = min(calls[trip]+1, 2)
			}
		}
		return nil
	})
}

// markOutside tells each location whether it is outside the area, as one without a position is.
func (r *reader) markOutside() {
	for i := range r.locations.items {
		l := &r.locations.items[i]
		l.outside = !r.Area.Contains(l.point)
		r.feed.StopsInside = r.feed.StopsInside || !l.outside
		r.feed.SwappedInside = r.feed.SwappedInside || l.outside && r.Area.ContainsSwapped(l.point)
	}
}

// cutToArea returns the rows of a trip that are inside the area, in place, and tells the trip what it has lost.
func (r *reader) cutToArea(t *trip, rows []stopTime) []stopTime {
	first, last := rows[0], rows[len(rows)-1]
	t.ends = [2]int32{int32(first.Call.Stop()), int32(last.Call.Stop())}
	isOutside := func(row stopTime) bool { return r.locations.items[row.Call.Stop()].outside }
	t.Cut.Start, t.Cut.End = isOutside(first), isOutside(last)
	t.Cut.Middle = slices.ContainsFunc(rows[1:len(rows)-1], isOutside)
	if t.Cut.End {
		t.Terminus = r.terminusAt(t.ends[1])
	}
	if rows = slices.DeleteFunc(rows, isOutside); len(rows) > 0 {
		t.Cut.Lead = rows[0].Departure - first.Departure
	}
	return rows
}

func (r *reader) terminusAt(index int32) *model.Terminus {
	l := &r.locations.items[index]
	if l.terminus == nil {
		l.terminus = &model.Terminus{ID: r.qualify(r.locations.ids.List[index]), Name: l.name, Point: l.point}
	}
	return l.terminus
}
