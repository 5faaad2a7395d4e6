package diff

import (
	"cmp"
	"fmt"
	"maps"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/guard"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Survey is what a comparison needs to know of one artifact. It does not keep the artifact open.
// Its departures are only those that a rider can board, and leave again further on.
type Survey struct {
	index.Meta
	Checksum string
	Format   int

	AllDepartures  int              // on any service day, those before the first date included
	Departures     []int            // per date
	FeedDepartures map[string][]int // the same by the name of the feed, as in Meta.Service
	ChangeRules    int              // the rows of transfers.txt that take effect
	StreetMetres   int
	JoinedMetres   int // of the largest connected piece of the streets

	path     string
	zone     *time.Location
	settings map[string]string
	stops    []stop // in order of id
	lines    []line
	hours    []int // the departures in each hour since Meta.Epoch
}

type stop struct {
	id, name   string
	point      geo.Point
	onStreets  bool
	departures int
}

type line struct {
	id, name, agency string
	routes           []service // those that can be boarded on some date
}

// service is a line's trips along one route.
type service struct {
	stops []model.VertexID
	trips []int // per date
}

// Read surveys the artifact in a folder or a file.
func Read(path string) (*Survey, error) {
	file, err := format.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it was only read
	n := file.Network()
	s := &Survey{Meta: n.Meta, Checksum: Checksum(file), Format: file.Version(), path: path}
	if err := guard.Read(func() error { return s.read(n) }); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// Checksum returns an artifact's checksum as servers show it.
func Checksum(file *format.File) string { return fmt.Sprintf("%08x", file.Checksum()) }

// FeedOf returns the name of the feed of a stop or a line, as in Meta.Service.
func FeedOf(m *index.Meta, id string) string {
	if len(m.Feeds) == 0 {
		return ""
	}
	feed, _, _ := strings.Cut(id, ":")
	return feed
}

func (s *Survey) read(n *index.Network) (err error) {
	if s.zone, err = time.LoadLocation(s.Zone); err != nil {
		return err
	}
	if err := s.readStops(n); err != nil {
		return err
	}
	if err := s.readLines(n); err != nil {
		return err
	}
	s.countDepartures(n)
	s.measureStreets(n)
	// The format stands for the release, which may read the same sources differently.
	s.settings = map[string]string{"format": fmt.Sprint(s.Format), "model": string(cmp.Or(s.Model, model.Paper)), "zone": s.Zone}
	maps.Copy(s.settings, s.Settings)
	if streets := &n.Walking.Streets; streets.HasGeometry() {
		s.settings["walking.speed"] = fmt.Sprintf("%g km/h", streets.Speed)
		s.settings["no_streets"] = fmt.Sprint(s.StreetMetres == 0)
	}
	return nil
}

func (s *Survey) readStops(n *index.Network) error {
	places := texts.NewReader(&n.Names.Places)
	s.stops = make([]stop, s.Stops)
	for v := range s.stops {
		text, err := record(places, v, index.PlaceTexts)
		if err != nil {
			return err
		}
		snapped := n.Walking.Snapped[n.Walking.VertexStop[v]]
		s.stops[v] = stop{id: text[index.PlaceID], name: text[index.PlaceName], point: n.Names.Points[v], onStreets: snapped != model.Isolated}
	}
	return nil
}

func (s *Survey) readLines(n *index.Network) error {
	lines := texts.NewReader(&n.Names.Lines)
	s.lines = make([]line, s.Lines)
	for i := range s.lines {
		text, err := record(lines, i, index.LineTexts)
		if err != nil {
			return err
		}
		name := strings.TrimSpace(text[index.LineShortName] + " " + text[index.LineLongName])
		s.lines[i] = line{id: text[index.LineID], name: cmp.Or(name, text[index.LineID]), agency: text[index.LineAgency]}
	}
	return nil
}

// record returns the texts of item i, in a table that has so many for each.
func record(table *texts.Reader, i, width int) (text []string, err error) {
	text = make([]string, width)
	for j := range text {
		if text[j], err = table.At(i*width + j); err != nil {
			return nil, err
		}
	}
	return text, nil
}
