package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // a feed's zone need not be installed

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
)

type agency struct {
	id, name string
	zone     int32 // an index into Schedule.Zones
	omitted  bool
}

// LoadZone returns the time zone of an IANA name. It never returns the zone of the machine.
func LoadZone(name string) (*time.Location, error) {
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" {
		return nil, fmt.Errorf("unknown time zone %.60q: it must be an IANA name, such as America/Los_Angeles", name)
	}
	return zone, nil
}

func (r *reader) readAgencies() error {
	var zones table.Names
	err := r.each(agencyFile, []string{"agency_timezone"}, func(t *row) error {
		a := agency{id: t.text("agency_id"), name: t.text("agency_name")}
		name := strings.ReplaceAll(t.text("agency_timezone"), " ", "_")
		if name != "" { // an agency without a zone takes the feed's
			var isNew bool
			if a.zone, isNew = zones.Add([]byte(name)); isNew {
				if _, err := LoadZone(name); err != nil {
					return err
				}
			}
		}
		if _, known := r.agencyIDs[a.id]; !known {
			r.agencyIDs[a.id] = len(r.agencies)
		}
		r.agencies = append(r.agencies, a)
		return nil
	})
	r.feed.Schedule.Zones = zones.List
	if err == nil && len(zones.List) == 0 {
		return errors.New(agencyFile + ": no row has an agency_timezone")
	}
	return err
}

// readAttribution finds whom to credit, and the version. No journey depends on these files, so their faults are only noted.
func (r *reader) readAttribution() error {
	var names table.Names
	for _, from := range [][2]string{{feedInfoFile, "feed_publisher_name"}, {attributionsFile, "organization_name"}} {
		file, column := from[0], from[1]
		err := r.each(file, []string{column}, func(t *row) error {
			if name := t.cell(column); len(name) > 0 {
				names.Add(name)
			}
			r.feed.Schedule.Version = cmp.Or(r.feed.Schedule.Version, t.text("feed_version"))
			return nil
		})
		if err != nil {
			r.note(unreadableFile, file, 0, "", "%v", errors.Unwrap(err))
		}
	}
	if len(names.List) == 0 {
		for _, a := range r.agencies {
			if a.name != "" && !a.omitted {
				names.Add([]byte(a.name))
			}
		}
	}
	r.feed.Attribution = names.List
	return nil
}

// agencyOf returns that of a row of routes.txt.
func (r *reader) agencyOf(t *row) (agency, bool) {
	if i, known := r.agencyIDs[t.text("agency_id")]; known || len(r.agencies) == 1 {
		return r.agencies[i], true
	}
	return agency{}, false
}

func (r *reader) readRoutes() error {
	s := &r.feed.Schedule
	err := r.each(routesFile, []string{"route_id"}, func(t *row) error {
		if r.lines.omitted.has(t.Bytes(t.key)) {
			return nil
		}
		a, ok := r.agencyOf(t)
		if !ok {
			t.note(badValue, "agency_id %.60q is not defined, so the line has no agency", t.cell("agency_id"))
		}
		line := model.Line{
			ID:        r.qualify(t.text("route_id")),
			ShortName: t.text("route_short_name"),
			LongName:  t.text("route_long_name"),
			Agency:    a.name,
			Color:     color(t, "route_color"),
			TextColor: color(t, "route_text_color"),
			AgencyID:  a.id,
			Type:      routeType(t),
		}
		if r.lines.add(t, line) {
			s.LineZones = append(s.LineZones, a.zone)
		}
		return nil
	})
	s.Lines = r.lines.items
	return err
}

func color(t *row, column string) string {
	color := strings.TrimPrefix(t.text(column), "#")
	if _, err := strconv.ParseUint(color, 16, 24); color != "" && (err != nil || len(color) != 6) {
		t.note(badValue, "%s is %.40q, not six hexadecimal digits", column, color)
		return ""
	}
	return strings.ToUpper(color)
}

func routeType(t *row) int {
	const most = 9999 // the extended types have up to four digits
	n, ok := table.Int(t.cell("route_type"))
	if !ok || n < 0 || n > most {
		t.note(badValue, "route_type is %.40q, not a number from 0 to %d", t.cell("route_type"), most)
		return -1
	}
	return int(n)
}
