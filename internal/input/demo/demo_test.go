package demo_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/demo"
	"github.com/hubwalk/hubwalk/transit"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestWriteIsRepeatable(t *testing.T) {
	first, second := t.TempDir(), filepath.Join(t.TempDir(), "new")
	for _, dir := range []string{first, second} {
		if err := demo.Write(dir); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"streets.osm", "gtfs.zip"} {
		if !bytes.Equal(must(os.ReadFile(filepath.Join(first, name)))(t), must(os.ReadFile(filepath.Join(second, name)))(t)) {
			t.Errorf("%s differs between two calls", name)
		}
	}
	notAFolder := filepath.Join(first, "gtfs.zip")
	if err := demo.Write(notAFolder); err == nil || !strings.Contains(err.Error(), notAFolder) {
		t.Errorf("writing into a file gives %v", err)
	}
}

type silent struct{}

func (silent) Begin(string) model.Progress { return nil }
func (silent) End(report.Step)             {}
func (silent) Warn(string)                 {}

// build opens a week of the town, which must give no cause for a warning or a note.
func build(t *testing.T, date city.Date, others ...model.Traveller) *transit.Network {
	t.Helper()
	options := pipeline.Options{City: city.Default(), Out: t.TempDir()}
	options.City.Demo, options.City.Date, options.City.Days, options.City.Travellers = true, date, 7, others
	if r := must(pipeline.Build(t.Context(), options, silent{}))(t); len(r.Warnings)+len(r.Notes) > 0 {
		t.Errorf("building for %s says %v %+v", date, r.Warnings, r.Notes)
	}
	network := must(transit.Open(options.Out))(t)
	t.Cleanup(func() { _ = network.Close() })
	return network
}

// earliest returns the journey that arrives first, leaving at an hour of some day of the network.
func earliest(t *testing.T, n *transit.Network, from, to string, day, hour int, walking transit.Walking) transit.Journey {
	t.Helper()
	start, options := n.Info().Start, transit.DefaultOptions()
	options.Walking = walking
	journeys := must(n.Search(t.Context(), transit.Query{
		From: must(n.Resolve(from))(t), To: must(n.Resolve(to))(t), Options: &options,
		At: time.Date(start.Year(), start.Month(), start.Day()+day, hour, 0, 0, 0, start.Location()),
	}))(t)
	if len(journeys) == 0 {
		t.Fatalf("no journey from %s to %s", from, to)
	}
	best := journeys[0]
	for _, j := range journeys {
		if j.Arrival.Before(best.Arrival) {
			best = j
		}
	}
	return best
}

// legs names the line of each ride, with a dash for a walk.
func legs(j transit.Journey) (text string) {
	for _, leg := range j.Legs {
		if leg.Mode == transit.ModeWalk {
			text += "-"
		}
		text += leg.Line.ShortName
	}
	return text
}

func TestTheExampleHoldsOnAnyDay(t *testing.T) {
	// The first week, the two in which the clocks change, and the last.
	for _, date := range []city.Date{"2020-01-01", "2030-03-27", "2030-10-23", "2099-12-25"} {
		n := build(t, date)
		for day := range 7 {
			between := earliest(t, n, demo.ExampleFrom, demo.ExampleTo, day, 8, transit.Unrestricted)
			doors := earliest(t, n, demo.ExampleFromPoint, demo.ExampleToPoint, day, 8, transit.Unrestricted)
			if legs(between) != "1-2" || legs(doors) != "-1-2-" {
				t.Errorf("day %d from %s: the legs are %s between stops and %s between doors", day, date, legs(between), legs(doors))
			}
			restricted := earliest(t, n, demo.ExampleFrom, demo.ExampleTo, day, 8, transit.Restricted)
			if gain := restricted.Arrival.Sub(between.Arrival); gain < 5*time.Minute {
				t.Errorf("day %d from %s: unrestricted walking gains only %v", day, date, gain)
			}
		}
	}
}

func TestEachKindOfServiceIsUseful(t *testing.T) {
	n := build(t, "2030-06-03")
	for _, c := range []struct {
		from, to string
		hour     int
		want     string
	}{
		{"Boisrond", "Université", 9, "R-T"},
		{"Gare Routière", "Stade", 1, "N"},
		{"Les Étangs", "Tribunal", 9, "3"},
	} {
		if got := legs(earliest(t, n, c.from, c.to, 0, c.hour, transit.Restricted)); got != c.want {
			t.Errorf("%s to %s at %d:00: got %s, want %s", c.from, c.to, c.hour, got, c.want)
		}
	}
}

func TestTheHillTheOneWayStreetAndTheTrainForBicycles(t *testing.T) {
	n, options := build(t, "2030-03-27", model.Bicycle), transit.DefaultOptions()
	ask := func(algorithm transit.Algorithm, from, to transit.Place) transit.Journey {
		return must(n.Search(t.Context(), transit.Query{From: from, To: to, At: n.Info().Start.Add(8 * time.Hour), Algorithm: algorithm, Options: &options}))(t)[0]
	}
	foot, top := transit.Place{ID: "filature"}, transit.Place{ID: "abbaye"}
	if up, down := ask(transit.Walk, foot, top), ask(transit.Walk, top, foot); up.Walk < down.Walk+2*time.Minute || up.Legs[0].Ascent < 30 {
		t.Errorf("the way up to the abbey takes %v for %.0f m, and the way down %v", up.Walk, up.Legs[0].Ascent, down.Walk)
	}
	options.Traveller = transit.Bicycle
	oneWay := must(n.FindStreets("Rue des Lauriers", 1))(t)[0].Position
	var differ bool
	for north := 0.0; north < 0.015 && !differ; north += 0.001 {
		a, b := transit.Point(oneWay.Lat+north, oneWay.Lon), transit.Point(oneWay.Lat+north+0.0005, oneWay.Lon)
		differ = ask(transit.Walk, b, a).Walk > ask(transit.Walk, a, b).Walk+20*time.Second
	}
	if !differ {
		t.Error("no part of the one-way street is slower to the south")
	}
	for _, j := range must(n.Search(t.Context(), transit.Query{
		From: transit.Place{ID: "boisrond"}, To: transit.Place{ID: "champfleury"}, At: n.Info().Start.Add(8 * time.Hour), Options: &options,
	}))(t) {
		if legs(j) == "R" {
			return
		}
	}
	t.Error("the train takes no bicycle")
}
