package transit_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/stages/extract"
	"github.com/hubwalk/hubwalk/stages/snap"
	"github.com/hubwalk/hubwalk/stages/timetable"
	"github.com/hubwalk/hubwalk/transit"
)

// ruledCity is a real timetable with rules for changing.
type ruledCity struct {
	name, feed string
	streets    string // generated if empty
	date       city.Date
	invent     []string // the flags with which add-rules replaces its transfers.txt
	large      bool     // brute force takes a minute to learn its walks
}

// Each city gives 100 journeys with a change, and 20 answers that are held to brute force. -soak 10 is the full size.
func TestRulesOnRealTimetables(t *testing.T) {
	for _, c := range []ruledCity{
		{name: "paris", feed: "paris/gtfs.zip", streets: "paris/streets.osm.pbf", date: "2019-02-08"},
		{name: "bart", feed: "odd/bart-transfers.zip", date: "2018-05-29"},
		{name: "new-york", feed: "odd/nyc-stations.zip", date: "2024-12-16"},
		{name: "new-york-trips", feed: "odd/nyc-stations.zip", date: "2024-12-16", invent: []string{"--trips"}},
		{name: "porto-trips", feed: "porto/gtfs.zip", streets: "porto/streets.osm.pbf", date: "2023-09-11", invent: []string{"--pairs", "--trips"}, large: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			if testing.Short() || c.large && *soak == 1 {
				t.Skip("builds a real city; a large one needs -soak")
			}
			w := c.open(t)
			t.Run("journeys", func(t *testing.T) { w.checkJourneys(t, 100**soak) })
			t.Run("answers", func(t *testing.T) { w.checkAnswers(t, 20**soak) })
		})
	}
}

// The brute force for real cities is itself held to the one that takes no short cut.
func TestAimEqualsReach(t *testing.T) {
	eachWorld(t, 40, func(t *testing.T, w *world, met tally) {
		from, options := w.place(), w.options()
		reach := w.Reach(from, options)
		for range 6 {
			to := w.place()
			for _, algorithm := range algorithms {
				q := w.query(from, to, options, reach.Rides(to), algorithm)
				got, want := w.Aim(q).Answer(q), reach.Answer(q)
				if !slices.Equal(got, want) {
					t.Fatalf("%s:\ngot  %v\nwant %v", w.describe(q), got, want)
				}
				met.note(fmt.Sprint("several journeys, arrive by ", q.ArriveBy), len(want) > 1)
			}
		}
	})
}

// open builds the artifact as prep does, and gives the oracle only what the feed and the streets say.
func (c ruledCity) open(t *testing.T) *world {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ctx, feed, streets := t.Context(), shareddata.Path(t, c.feed), filepath.Join(t.TempDir(), "streets.osm")
	if c.invent != nil {
		ruled := filepath.Join(t.TempDir(), "rules.zip")
		must(exec.CommandContext(ctx, shareddata.Path(t, "../tools/add-rules"), append([]string{feed, ruled}, c.invent...)...).Run())
		feed = ruled
	}
	feeds, err := timetable.ReadWith(ctx, []timetable.Source{{Path: feed}}, timetable.ReadOptions{Model: model.Rider, Threads: 2}, nil)
	must(err)
	if c.streets != "" {
		streets = shareddata.Path(t, c.streets)
	} else {
		must(os.WriteFile(streets, []byte(streetsBetween(feeds.Places.Stops)), 0o600))
	}
	settings := city.Default()
	settings.Name, settings.Extracts, settings.GTFS = c.name, city.ExtractsAt(streets), city.FeedsAt([]string{feed})
	out, err := build(ctx, settings, c.date)
	must(err)

	speed := geo.Speed(settings.Walking.Speed)
	n := &networktest.Network{Radius: model.Seconds(math.Round(speed.Seconds(settings.Transfers.Radius)))}
	n.Timetable, _, err = timetable.Run(ctx, feeds, timetable.Options{Date: string(c.date), Days: 1}, nil)
	must(err)
	ways, _, err := extract.Run(ctx, streets, 2, nil)
	must(err)
	n.Footpaths, _, err = snap.Run(ctx, ways, &n.Timetable.Places, snap.Options{Speed: speed, Model: model.Rider}, nil)
	must(err)
	o, err := oracle.New(n)
	must(err)
	o.WalkAsRulesSay()
	return &world{Oracle: o, network: open(t, out)}
}

// streetsBetween returns OSM XML with a corner near each stop, and streets from it to the three nearest of those before it.
func streetsBetween(stops []model.Stop) string {
	var (
		nodes, ways strings.Builder
		corners     []geo.Point
	)
	r := rand.New(rand.NewPCG(1, 4))
	for i, stop := range stops {
		p := geo.Around(stop.Point).Point(100*r.Float64()-50, 100*r.Float64()-50)
		lat, lon := p.Degrees()
		fmt.Fprintf(&nodes, "<node id='%d' lat='%.7f' lon='%.7f'/>\n", i+1, lat, lon)
		nearest := r.Perm(i)
		slices.SortFunc(nearest, func(a, b int) int { return cmp.Compare(geo.Distance(p, corners[a]), geo.Distance(p, corners[b])) })
		for k, other := range nearest[:min(i, 3)] {
			fmt.Fprintf(&ways, "<way id='%d'><nd ref='%d'/><nd ref='%d'/><tag k='highway' v='residential'/></way>\n", 3*i+k+1, i+1, other+1)
		}
		corners = append(corners, p)
	}
	return "<osm version='0.6'>\n" + nodes.String() + ways.String() + "</osm>\n"
}

// realQuery returns the query of a number, so that one that fails can be asked again by itself.
func (w *world) realQuery(number int, algorithm transit.Algorithm) transit.Query {
	w.rand = rand.New(rand.NewPCG(uint64(number), 5))
	options := w.options()
	options.MaxDuration = networktest.Pick(w.rand, 0, 90*time.Minute, 3*time.Hour)
	q := transit.Query{From: w.place(), To: w.place(), Algorithm: algorithm, Options: &options, At: w.Time(model.Seconds(w.rand.IntN(int(model.Day))))}
	if slices.Contains(profiles, algorithm) {
		q.Range = networktest.Pick(w.rand, 20*time.Minute, time.Hour)
	} else {
		q.ArriveBy = w.rand.IntN(2) == 0
	}
	if q.Range > 0 || algorithm == transit.McRaptor { // a whole day of these is too much for brute force
		options.MaxDuration = cmp.Or(options.MaxDuration, 4*time.Hour)
	}
	return q
}

var ridingAlgorithms = []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.ProfileRaptor, transit.ProfileCSA}

// checkJourneys follows journeys with a change, leg by leg. It counts one per query, though it follows them all.
func (w *world) checkJourneys(t *testing.T, want int) {
	kinds, ruled := append(slices.Clone(ridingAlgorithms), transit.Plan), w.ruledPairs()
	counted, followed, governed, seated := 0, 0, 0, 0
	for i := 0; counted < want; i++ {
		if i > 50*want {
			t.Fatalf("%d queries gave only %d journeys with a change", i, counted)
		}
		q := w.realQuery(1_000_000+i, kinds[i%len(kinds)])
		journeys := search(t, w.network, q)
		for _, j := range journeys {
			if err := w.Check(q, j); err != nil {
				t.Fatalf("%s:\n%v, in\n%s", w.describe(q), err, text([]transit.Journey{j}))
			}
			rides := slices.DeleteFunc(j.Legs, func(leg transit.Leg) bool { return leg.Mode != transit.ModeRide })
			for k := 1; k < len(rides); k++ {
				if rides[k].StaySeated {
					seated++
				} else if ruled(rides[k-1].To, rides[k].From) {
					governed++
				}
			}
		}
		if followed += len(journeys); slices.ContainsFunc(journeys, func(j transit.Journey) bool { return j.Rides > 1 }) {
			counted++
		}
	}
	t.Logf("%d journeys break no rule: they change %d times between stops that have one, and stay seated %d times", followed, governed, seated)
	if governed < want/10 {
		t.Error("too few changes met a rule")
	}
}

// ruledPairs returns what tells whether a rule names two stops, or their stations.
func (w *world) ruledPairs() func(from, to transit.Place) bool {
	places, named := &w.Timetable.Places, map[[2]string]bool{}
	id := func(e model.RuleEnd) string {
		if e.Station != model.NoStation {
			return places.Stations[e.Station].ID
		}
		return places.Stops[e.Stop].ID
	}
	for _, rule := range w.Timetable.Rules {
		named[[2]string{id(rule.From), id(rule.To)}] = true
	}
	return func(from, to transit.Place) bool {
		return named[[2]string{from.ID, to.ID}] || named[[2]string{from.Station, to.Station}]
	}
}

// checkAnswers compares whole answers with brute force. It counts those that have a ride, though it compares them all.
func (w *world) checkAnswers(t *testing.T, want int) {
	counted, asked := 0, 0
	for failures := 0; counted < want; asked++ {
		if failures >= 5 || asked > 50*want {
			t.Fatalf("giving up after %d queries, of which %d have a ride", asked, counted)
		}
		q := w.realQuery(asked, ridingAlgorithms[asked%len(ridingAlgorithms)])
		journeys := search(t, w.network, q)
		if err := w.Aim(q).Compare(q, journeys); err != nil {
			t.Errorf("query %d, %s:\n%v", asked, w.describe(q), err)
			failures++
		}
		if slices.ContainsFunc(journeys, func(j transit.Journey) bool { return j.Rides > 0 }) {
			counted++
		}
	}
	t.Logf("%d answers were compared, %d of them with a ride", asked, counted)
}
