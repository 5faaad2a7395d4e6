package demo

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

var headers = map[string]string{
	"agency":      "agency_id,agency_name,agency_url,agency_timezone,agency_lang",
	"calendar":    "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
	"frequencies": "trip_id,start_time,end_time,headway_secs",
	"pathways":    "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional,traversal_time",
	"routes":      "route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color",
	"stop_times":  "trip_id,arrival_time,departure_time,stop_id,stop_sequence",
	"stops":       "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code",
	"transfers":   "from_stop_id,to_stop_id,transfer_type,min_transfer_time",
	"trips":       "route_id,service_id,trip_id,trip_headsign,direction_id,bikes_allowed",
}

// Values that the GTFS reference defines.
const (
	aStop, aStation, anEntrance, aNode = 0, 1, 2, 3 // location_type
	walkway, stairs                    = 1, 2       // pathway_mode
	bothWays                           = 1          // is_bidirectional
	timed                              = 2          // transfer_type
)

const (
	agencyID            = "valmerle"
	firstDate, lastDate = 20191231, 21001231 // a build reads the days before and after its own
)

// speeds are in km/h as the crow flies, stops included.
var speeds = map[int]geo.Speed{tram: 20, bus: 16, train: 65}

// bikes has the bikes_allowed of each kind of vehicle: only the train takes them.
var bikes = map[int]int{train: 1, tram: 2, bus: 2}

// feed holds the rows of each table.
type feed map[string][][]string

func (f feed) add(table string, cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = fmt.Sprint(cell)
	}
	f[table] = append(f[table], row)
}

func newFeed() feed {
	f := feed{}
	f.add("agency", agencyID, "Transports de Valmerle", "https://valmerle.example", "Europe/Paris", "fr")
	f.add("calendar", "daily", 1, 1, 1, 1, 1, 1, 1, firstDate, lastDate)
	f.add("calendar", "weekday", 1, 1, 1, 1, 1, 0, 0, firstDate, lastDate)
	f.add("calendar", "weekend", 0, 0, 0, 0, 0, 1, 1, firstDate, lastDate)
	f.addStation()
	for _, s := range stops {
		if s.platform != "" {
			f.addPlace(s, aStop, stationID)
			continue
		}
		// Some stops are at the kerb, others some way back from it.
		s.at.column += 0.1 * s.at.chance()
		s.at.row += 0.015
		f.addPlace(s, aStop, "")
	}
	for _, l := range lines {
		f.addLine(l)
	}
	return f
}

func (f feed) addPlace(s stop, locationType int, parent string) {
	lat, lon := degrees(s.at.point())
	f.add("stops", s.id, s.name, lat, lon, locationType, parent, s.platform)
}

func (f feed) addStation() {
	f.addPlace(stop{id: stationID, name: stationName, at: hall}, aStation, "")
	f.addPlace(stop{id: "gare-parvis", name: "Sortie Parvis", at: entrance}, anEntrance, stationID)
	f.addPlace(stop{id: "gare-hall", name: "Hall", at: hall}, aNode, stationID)
	f.add("pathways", "porte", "gare-parvis", "gare-hall", walkway, bothWays, 25)
	f.add("pathways", "galerie", "gare-hall", "gare-tram", walkway, bothWays, 45)
	f.add("pathways", "quai", "gare-hall", "gare-1", walkway, bothWays, 45)
	f.add("pathways", "souterrain", "gare-hall", "gare-2", stairs, bothWays, 90)
	for _, t := range []struct {
		a, b    string
		seconds int
	}{{"gare-1", "gare-2", 120}, {"gare-1", "gare-tram", 90}, {"gare-2", "gare-tram", 120}} {
		f.add("transfers", t.a, t.b, timed, t.seconds)
		f.add("transfers", t.b, t.a, timed, t.seconds)
	}
}

func (f feed) addLine(l line) {
	out, back := stopsOf(l.stops), stopsOf(cmp.Or(l.back, l.stops))
	if l.back == "" {
		slices.Reverse(back)
	}
	f.add("routes", l.name, agencyID, l.name, out[0].name+" - "+back[0].name, l.mode, l.color, "FFFFFF")
	for direction, calls := range [][]stop{out, back} {
		for _, p := range l.periods {
			if l.byFrequency {
				id := f.addTrip(l, direction, calls, p.service, p.start)
				f.add("frequencies", id, clock(p.start), clock(p.end), p.every.Seconds())
				continue
			}
			for start := p.start; start < p.end; start += p.every {
				f.addTrip(l, direction, calls, p.service, start)
			}
		}
	}
}

func stopsOf(ids string) (calls []stop) {
	for id := range strings.FieldsSeq(ids) {
		calls = append(calls, stops[slices.IndexFunc(stops, func(s stop) bool { return s.id == id })])
	}
	return calls
}

func (f feed) addTrip(l line, direction int, calls []stop, service string, start time.Duration) (id string) {
	id = fmt.Sprintf("%s-%d-%s-%s", l.name, direction, service, strings.Replace(clock(start)[:5], ":", "", 1))
	last := len(calls) - 1
	f.add("trips", l.name, service, id, calls[last].name, direction, bikes[l.mode])
	now := start
	for i, s := range calls {
		if i > 0 {
			seconds := speeds[l.mode].Seconds(geo.Distance(calls[i-1].at.point(), s.at.point()))
			now += (time.Duration(seconds) * time.Second).Round(30 * time.Second)
		}
		arrival, between := clock(now), i > 0 && i < last
		if l.mode == train && between {
			now += time.Minute
		}
		if l.blankTimes && between && i%2 == 1 {
			f.add("stop_times", id, "", "", s.id, i+1)
		} else {
			f.add("stop_times", id, arrival, clock(now), s.id, i+1)
		}
	}
	return id
}

// clock writes a time of the service day, which may be past 24:00:00.
func clock(d time.Duration) string {
	return fmt.Sprintf("%02d:%02d:%02d", d/time.Hour, d/time.Minute%60, d/time.Second%60)
}

func (f feed) zip() ([]byte, error) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, table := range slices.Sorted(maps.Keys(f)) {
		w, err := archive.CreateHeader(&zip.FileHeader{
			Name: table + ".txt", Method: zip.Deflate, Modified: time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC),
		})
		if err != nil {
			return nil, err
		}
		if err := csv.NewWriter(w).WriteAll(slices.Insert(f[table], 0, strings.Split(headers[table], ","))); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return file.Bytes(), err
}
