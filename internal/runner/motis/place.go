package motis

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// The names that MOTIS gives to the points of a request.
const startName, endName = "START", "END"

// place is MOTIS's Place.
type place struct {
	Name       string   `json:"name"`
	StopID     string   `json:"stopId,omitempty"`
	ParentID   string   `json:"parentId,omitempty"`
	Lat        float64  `json:"lat"`
	Lon        float64  `json:"lon"`
	Level      *float64 `json:"level,omitempty"`
	Zone       string   `json:"tz"`
	VertexType string   `json:"vertexType"`
	Modes      []mode   `json:"modes,omitempty"`

	Arrival            string  `json:"arrival,omitempty"`
	ScheduledArrival   string  `json:"scheduledArrival,omitempty"`
	Departure          string  `json:"departure,omitempty"`
	ScheduledDeparture string  `json:"scheduledDeparture,omitempty"`
	Track              string  `json:"track,omitempty"`
	ScheduledTrack     string  `json:"scheduledTrack,omitempty"`
	Code               string  `json:"stopCode,omitempty"`
	PickupType         string  `json:"pickupType,omitempty"`
	DropoffType        string  `json:"dropoffType,omitempty"`
	Cancelled          bool    `json:"cancelled,omitempty"`
	Alerts             []alert `json:"alerts,omitempty"`
}

// The values of MOTIS's PickupDropoffType.
const allowed, notAllowed = "NORMAL", "NOT_ALLOWED"

// placeWriter turns places into those of one version of the API.
type placeWriter struct {
	zone  string
	level *float64 // before version 6, every place has one
}

func newPlaceWriter(n *request.Network, version int) placeWriter {
	w := placeWriter{zone: n.Info.Start.Location().String()}
	if version < 6 {
		w.level = new(0.0)
	}
	return w
}

func (w placeWriter) place(p transit.Place) place {
	out := place{
		Name: p.Name, StopID: p.ID, ParentID: p.Station, Lat: p.Position.Lat, Lon: p.Position.Lon, Level: w.level, Zone: w.zone,
		VertexType: "TRANSIT", Track: p.Platform, ScheduledTrack: p.Platform, Code: p.Code,
	}
	if p.ID == "" {
		out.VertexType = "NORMAL"
	}
	return out
}

func (w placeWriter) call(c *transit.Call) place {
	out, arrival, departure := w.place(c.Stop), c.Arrival, c.Departure
	if c.Live != nil {
		arrival, departure = c.Live.ScheduledArrival, c.Live.ScheduledDeparture
	}
	out.arrives(c.Arrival, arrival)
	out.departs(c.Departure, departure)
	out.restrict(c)
	return out
}

// restrict says what one cannot do at a call.
func (p *place) restrict(c *transit.Call) {
	p.Cancelled = c.Skipped
	if c.NoBoarding {
		p.PickupType = notAllowed
	}
	if c.NoAlighting {
		p.DropoffType = notAllowed
	}
}

func (p *place) arrives(expected, scheduled time.Time) {
	p.Arrival, p.ScheduledArrival = stamps(expected, scheduled)
}

func (p *place) departs(expected, scheduled time.Time) {
	p.Departure, p.ScheduledDeparture = stamps(expected, scheduled)
}

func stamps(expected, scheduled time.Time) (string, string) {
	text := stamp(expected)
	if expected.Equal(scheduled) {
		return text, text
	}
	return text, stamp(scheduled)
}

func stamp(t time.Time) string { return t.UTC().Format(time.RFC3339) }

// findPlace reads a position, which gets a name, or else the id of a stop.
func findPlace(n *request.Network, text, name string) (transit.Place, error) {
	position, isPoint := parsePosition(text)
	if !isPoint {
		return findStop(n, text)
	}
	if stop, err := n.Network.Resolve(text); err == nil && stop.ID == text { // an id that looks like a position
		return stop, nil
	}
	return pointAt(position, name), nil
}

func pointAt(position transit.Position, name string) transit.Place {
	return transit.Place{Name: name, Position: position, HasPosition: true}
}

// findStop takes nothing but an id, so that one which has left the feed does not pass for the name of another stop.
func findStop(n *request.Network, id string) (transit.Place, error) {
	_, err := n.Lines(transit.Place{ID: id})
	if errors.As(err, new(*transit.PlaceError)) {
		return transit.Place{}, fmt.Errorf("%w: no stop has the id %.60q; /api/v1/geocode finds stops by name", ErrNotFound, id)
	}
	if err != nil {
		return transit.Place{}, err
	}
	return n.Network.Resolve(id)
}

// withNamesakes returns the place that a stop or a station makes with the others of its name around it.
func withNamesakes(n *request.Network, p transit.Place) (transit.Place, error) {
	const prefix = "@"
	if p.IsStation && strings.HasPrefix(p.ID, prefix) {
		return p, nil
	}
	return n.Network.Resolve(prefix + p.ID)
}

// modesAt returns those of the lines at a stop or a station.
func modesAt(n *request.Network, stop transit.Place) ([]mode, error) {
	lines, err := n.Lines(stop)
	modes := each(lines, modeOf)
	slices.Sort(modes)
	return slices.Compact(modes), err
}

// each converts a list. The result is never nil, which JSON would write as null.
func each[A, B any](list []A, convert func(A) B) []B {
	converted := make([]B, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
