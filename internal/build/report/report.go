// Package report describes a finished build, as JSON and as a page. docs/building.md lists the fields.
package report

import (
	"context"
	"io"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/finding"
)

// Report is what a build did and what it made.
type Report struct {
	Verdict  finding.Verdict   `json:"verdict"`
	Findings []finding.Finding `json:"findings"` // the worst first
	Banner   []string          `json:"banner"`   // the messages of those that make the network useless, now or soon
	// Published is false in the report of a candidate.
	Published bool `json:"published"`

	Name       string    `json:"name"`
	Version    string    `json:"version"`
	Started    time.Time `json:"started"`
	Seconds    float64   `json:"seconds"`
	PeakMemory int64     `json:"peak_memory_bytes"`
	Threads    int       `json:"threads"`
	Keep       int       `json:"keep"`

	Model    model.Model `json:"model"`
	Date     string      `json:"date"`
	Days     int         `json:"days"`
	Zone     string      `json:"zone"`
	Artifact Artifact    `json:"artifact"`

	Sources     []Source `json:"sources"`
	Attribution []string `json:"attribution"`
	Stages      []Step   `json:"stages"`
	Steps       []Step   `json:"other_steps"`

	Counts      index.Counts    `json:"counts"`
	Rules       Rules           `json:"rules"`
	TripsPerDay []Day           `json:"trips_per_day"`
	Service     []index.Service `json:"service,omitempty"`
	Snapping    []Snapping      `json:"snapping"`
	Isolated    []Stop          `json:"isolated_stops"`
	Detours     []Detour        `json:"detours"`
	LabelSizes  []Bucket        `json:"label_sizes"`

	Profiles   []Profile             `json:"profiles"`
	Wheelchair *index.WheelchairMeta `json:"wheelchair,omitempty"`

	Gate     Gate       `json:"gate"`
	Diff     *diff.Diff `json:"diff"` // nil if there was nothing to compare with
	Notes    []Note     `json:"notes"`
	Warnings []string   `json:"warnings"`

	Map *Map `json:"-"` // nil without geometry
}

// Artifact identifies network.hw.
type Artifact struct {
	Bytes    int64  `json:"bytes"`
	SHA256   string `json:"sha256"`
	Checksum string `json:"checksum"` // as in /v1/info
}

// Source is one input.
type Source struct {
	index.Source
	Location  string    `json:"location"` // a path, or a URL without its secrets
	Bytes     int64     `json:"bytes"`
	State     string    `json:"state"`              // local, generated, or a download.State
	Confirmed time.Time `json:"confirmed,omitzero"` // when a server last sent or confirmed it
}

// Step is a stage, or another part of the build.
type Step struct {
	Name       string          `json:"name"`
	Traveller  model.Traveller `json:"traveller,omitempty"` // of a stage that runs once more for one who is not on foot
	Seconds    float64         `json:"seconds"`
	Cached     bool            `json:"cached"`
	PeakMemory int64           `json:"peak_memory_bytes"`
	Result     string          `json:"result"` // in a few words
}

// Day is the service on one date.
type Day struct {
	Date    string `json:"date"`
	Weekday string `json:"weekday"`
	Trips   int    `json:"trips"`
}

// Snapping counts the stops that join the streets in one way.
type Snapping struct {
	Kind  string `json:"kind"`
	Stops int    `json:"stops"`
}

// Bucket counts the stops whose labels have From to To hubs, ends included.
type Bucket struct {
	From int `json:"from"`
	To   int `json:"to"`
	Out  int `json:"out"`
	In   int `json:"in"`
}

// Note is a kind of input that a stage dropped, repaired or does not enforce.
type Note struct {
	Stage string `json:"stage"`
	model.Note
}

var snappings = [...]Snapping{
	model.Isolated: {Kind: "isolated"}, model.Identified: {Kind: "identified"}, model.Linked: {Kind: "linked"},
	model.Split: {Kind: "split"}, model.ByPathways: {Kind: "pathways"},
}

// Describe fills in all that can be read off the network.
func (r *Report) Describe(ctx context.Context, n *index.Network) (err error) {
	m := &n.Meta
	r.Date, r.Days, r.Zone, r.Attribution, r.Counts = m.Date, m.Days, m.Zone, m.Attribution, m.Counts
	r.Model, r.Service, r.Rules = m.Model, m.Service, describeRules(m.Rules, r.Notes)
	for day, trips := range m.TripsPerDay {
		date := diff.DateOf(m, day)
		r.TripsPerDay = append(r.TripsPerDay, Day{Date: date.Format(time.DateOnly), Weekday: date.Weekday().String(), Trips: trips})
	}
	r.Snapping = append(r.Snapping, snappings[:]...)
	for _, how := range n.Walking.Snapped {
		r.Snapping[how].Stops++
	}
	r.LabelSizes, r.Profiles, r.Wheelchair = labelSizes(n), Profiles(n), m.Wheelchair
	if err := r.describeStops(n); err != nil {
		return err
	}
	r.examineFeeds()
	r.Map, err = drawMap(ctx, &n.Walking)
	return err
}

// UnknownAccessibility returns the percentages of the stops and of the trips for which the feeds say nothing of wheelchairs.
func (r *Report) UnknownAccessibility() (stops, trips string) {
	var silentStops, silentTrips int
	for _, feed := range r.Service {
		silentStops, silentTrips = silentStops+feed.WheelchairStops.Unknown, silentTrips+feed.WheelchairTrips.Unknown
	}
	return percent(float64(silentStops), float64(r.Counts.Stops)), percent(float64(silentTrips), float64(r.Counts.Trips))
}

func labelSizes(n *index.Network) []Bucket {
	const most = 24
	largest := max(n.Meta.MaxOutHubs, n.Meta.MaxInHubs)
	width := largest/most + 1
	buckets := make([]Bucket, largest/width+1)
	for i := range buckets {
		buckets[i].From, buckets[i].To = i*width, (i+1)*width-1
	}
	labels := &n.Walking.Unrestricted
	for stop := range n.Meta.Stops {
		buckets[len(labels.Out.Hubs.At(stop))/width].Out++
		buckets[len(labels.In.Hubs.At(stop))/width].In++
	}
	return buckets
}

// WriteJSON writes report.json.
func (r *Report) WriteJSON(w io.Writer) error { return cli.WriteJSON(w, r) }
