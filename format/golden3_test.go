package format_test

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/verify"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

const golden3Path = "testdata/v3.hw"

var rewrite = flag.Bool("rewrite", false, "write "+golden3Path+" again; only until a release has format 3")

// riderTown is goldenTown with something in each section that formats 2 and 3 add.
func riderTown(tb testing.TB) *index.Network {
	tb.Helper()
	n := networktest.Parse(tb, strings.Replace(goldenTown, " change=30", "", 1)+`
		rule A A 30
		stop E name=Plage at=48.0500,2.0060 wheelchair=1
		stop H name=Halle at=48.0500,2.0200 wheelchair=1
		stop K name=Kiosque at=48.0500,2.0800 wheelchair=1 terminal=yes
		walk C D steps=yes
		rule C G 120 fromline=7
		rule E E 180 totrip=high
		link low onward
		trip high wheelchair=2 days=1 E@8:29 K@8:33
		trip low wheelchair=1 days=1 sequences=5,9 E@8:31 H@8:34
		trip onward days=1 H@8:35 K@8:40

		stop D2 name=Moulin at=48.0201,2.0060
		stop K2 name=Kiosque at=48.0501,2.0800
		stop L code=17 name=Lac at=48.3000,2.0000
		trip coach direction=1 lead=900 zones=1,1,0 days=0,1 C@12:00 E@12:10 F@14:00
		trip half short=H1 bikes=yes days=0,1 E@12:12 L@12:40
		link coach half beforeend=1 days=1
		trip train days=0 D@15:00 K@15:20
		trip twin sameas=train days=0 D2@15:00 K2@15:20
		rule E E ban days=0`)
	stop := func(id string) model.StopID {
		return model.StopID(slices.IndexFunc(n.Timetable.Places.Stops, func(s model.Stop) bool { return s.ID == id }))
	}
	n.Timetable.SameStops = []model.SameStop{{Duplicate: stop("D2"), Kept: stop("D")}, {Duplicate: stop("K2"), Kept: stop("K")}}
	n.Timetable.Lines[0].TextColor = "FFFFFF"
	n.Footpaths.Model, n.StepFree.Model = model.Rider, model.Rider
	for _, route := range n.Timetable.Routes {
		if trip := &route.Trips[0]; trip.ID == "onward" {
			trip.Headway, trip.Requests = 600, []model.Requests{0, model.TellDriverToAlight}
			trip.Track = [][]geo.Point{{geo.FromDegrees(48.06, 2.05)}}
		}
	}
	return n.WithEvenBicycle().WithSlopes(1).WithNames().Index(tb)
}

func TestTheGoldenArtifactOfFormat3HasEverySection(t *testing.T) {
	if *rewrite {
		if err := os.WriteFile(golden3Path, encode(t, riderTown(t)), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	f, err := open(t, readFile(t, golden3Path))
	if err != nil {
		t.Fatal(err)
	}
	for _, tag := range format.Tags() {
		if !slices.ContainsFunc(f.Sections(), func(s format.Section) bool { return s.Tag == tag }) {
			t.Errorf("it lacks the section %s", tag)
		}
	}
	if _, err := verify.Artifact(t.Context(), golden3Path, 1); err != nil || f.Version() != 3 {
		t.Errorf("it is of version %d; %v", f.Version(), err)
	}
}

func TestTheGoldenArtifactOfFormat3Answers(t *testing.T) {
	network, err := transit.Open(golden3Path)
	if err != nil {
		t.Fatal(err)
	}
	defer network.Close() //nolint:errcheck // it is only read
	options := transit.Options{MaxDuration: 3 * time.Hour, Walking: transit.Restricted}
	query := func(from, to string, at time.Duration) transit.Query {
		return transit.Query{From: transit.Place{ID: from}, To: transit.Place{ID: to}, At: network.Info().Start.Add(at), Options: &options}
	}
	for _, c := range []struct {
		what string
		transit.Query
		want string
	}{
		{"within a local zone", query("C", "E", 12*time.Hour), ""},
		{"out of it", query("C", "F", 12*time.Hour), "Château 12:00:00 [coach coach Île] Île 14:00:00"},
		{"on a day without the split", query("C", "L", 12*time.Hour), ""},
		{"on its day", query("C", "L", 36*time.Hour), "Château 12:00:00 [coach coach Île] Plage 12:10:00 [half half Lac] Lac 12:40:00"},
	} {
		journeys, err := network.Search(t.Context(), c.Query)
		got := ""
		for _, j := range journeys {
			got += describe(j)
		}
		if err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.what, got, err, c.want)
		}
	}
	board, err := network.Departures(t.Context(), query("D2", "", 15*time.Hour), 5)
	if err != nil || len(board) != 1 || board[0].Ride.Trip != "train" {
		t.Errorf("the board of a stop whose train is another feed's: %+v, %v", board, err)
	}
}
