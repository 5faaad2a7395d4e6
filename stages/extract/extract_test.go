package extract_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/stages/extract"
)

func TestWhichWaysAreWalked(t *testing.T) {
	cases := map[string]bool{
		"route=ferry foot=yes": false, "highway=construction foot=yes": false, "highway=proposed sidewalk=both": false,
		"highway=motorway": false, "highway=motorway_link": false, "highway=bridleway": true, "building=yes": false,
		"railway=rail": false, "railway=platform": true, "public_transport=platform": true, "man_made=pier": true,
		"highway=footway foot=no": false, "highway=path foot=private sidewalk=both": false,
		"highway=primary foot=use_sidepath": false, "highway=motorway foot=unknown": false,
		"highway=service access=destination": true, "highway=trunk motorroad=yes": false,
		"highway=trunk motorroad=yes foot=yes": true, "highway=motorway sidewalk=separate": false,
		"highway=pedestrian area=yes": true, "highway=residential oneway=yes": true,
		"aerialway=gondola foot=yes": false, "railway=funicular foot=designated": false, "foot=yes": false, "sidewalk=both": false,
		"highway=via_ferrata foot=yes": false, "highway=path sac_scale=demanding_mountain_hiking": true,
		"railway=platform foot=no": false, "man_made=pier access=private foot=yes": true,
		"highway=path access=no;private": false, "highway=path access=private;customers": true,
		"highway=path foot=no;private": false, "highway=path foot=no;yes access=no": true, "highway=path foot=no;unknown": true,
		"highway=motorway sidewalk:both=separate": false,

		"highway=razed foot=yes": false, "highway=abandoned sidewalk=both": false, "highway=disused railway=platform": false,
		"indoor=area": true, "indoor=corridor": true, "indoor=room": false, "indoor=area access=private": false, "indoor=wall foot=yes": false,
		"highway=trunk maxspeed=80": true, "highway=trunk maxspeed=40mph": true, "highway=trunk maxspeed=signals": true,
		"highway=trunk maxspeed=110 sidewalk=left": true, "highway=trunk sidewalk:left=no": true, "highway=trunk maxspeed=110 sidewalk=no foot=yes": true,
		"highway=trunk sidewalk:left=no sidewalk:right=separate": false, "highway=primary maxspeed=100 sidewalk=no": true,
	}
	for format, values := range map[string]string{
		"highway=%s": "footway path pedestrian steps living_street residential service track unclassified road cycleway " +
			"corridor elevator platform trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link",
		"highway=bridleway access=no foot=%s":            "yes designated permissive official destination customers",
		"highway=motorway motorroad=yes sidewalk=%s":     "yes both left right",
		"highway=motorway motorroad=yes sidewalk:%s=yes": "both left right",
	} {
		for value := range strings.FieldsSeq(values) {
			cases[fmt.Sprintf(format, value)] = true
		}
	}
	for value := range strings.FieldsSeq("no private military emergency restricted permit agricultural forestry delivery") {
		cases["highway=service sidewalk=both access="+value] = false
		cases["highway=footway access=yes foot="+value] = false
	}
	for tag := range strings.FieldsSeq("sidewalk=no sidewalk=none sidewalk=separate sidewalk:both=no " +
		"maxspeed=90 maxspeed=60mph maxspeed=100km/h maxspeed=none maxspeed=70;100 maxspeed:forward=100") {
		cases["highway=trunk "+tag], cases["highway=trunk_link "+tag] = false, false
	}
	for value := range strings.FieldsSeq("alpine_hiking demanding_alpine_hiking difficult_alpine_hiking hiking;alpine_hiking") {
		cases["highway=path foot=designated sac_scale="+value] = false
	}
	for tags, walked := range cases {
		want := map[bool]string{true: "1 2", false: "error: no walkable way among the 1 in the extract"}[walked]
		if got := outcome(t, asXML("nodes 1 2\nway 1 1 2 "+tags)); got != want {
			t.Errorf("%s: got %q, want %q", tags, got, want)
		}
	}
}

func TestWhichBarriersBlock(t *testing.T) {
	for tags, blocks := range map[string]bool{
		"barrier=wall": true, "barrier=fence": true, "barrier=gate locked=yes": true, "barrier=gate access=private": true,
		"barrier=gate foot=no": true, "barrier=fence foot=unknown": true,
		"barrier=gate": false, "barrier=bollard": false, "barrier=gate locked=no": false, "barrier=wall foot=yes": false,
		"barrier=gate access=no locked=yes foot=permissive": false, "access=private": true, "barrier=no access=no": true,
		"highway=elevator access=no": true, "highway=elevator foot=no": true, "highway=elevator access=no foot=yes": false, "highway=elevator": false,
		"entrance=emergency": true, "entrance=emergency access=yes": true, "entrance=emergency foot=yes": false, "amenity=shelter locked=yes": false,
		"door=hinged access=no": true, "entrance=service locked=yes": true, "entrance=yes foot=permit": true, "entrance=main": false,
		"door=sliding access=private foot=customers": false, "barrier=fence access=yes": false, "barrier=gate locked=yes access=yes": true,
		"barrier=gate access=no;delivery": true, "barrier=gate access=no;customers": false,
	} {
		want := map[bool]string{true: "1 2; 2' 3", false: "1 2 3"}[blocks]
		if got := outcome(t, asXML("nodes 1 3\nnode 2 "+tags+"\nway 1 1 2 3 highway=path")); got != want {
			t.Errorf("%s: got %q, want %q", tags, got, want)
		}
	}
}

var maps = []struct{ name, text, want string }{
	{"only needed nodes", "nodes 1 2 3 4\nway 1 2 4 highway=path\nway 2 1 3 building=yes", "2 4"},
	{"unsorted", "way 9 3 1 highway=path\nnodes 3 1\nway 2 2 3 highway=path\nnodes 2", "2 3; 3 1"},
	{"negative ids", "nodes -1 -2 5\nway -1 -1 -2 5 highway=path", "-1 -2 5"},
	{"huge ids", "node 9223372036854775807 at 1\nnode -9223372036854775808 at 2\nway 1 9223372036854775807 -9223372036854775808 highway=path", "1 2"},
	{"at the antimeridian", "node 1 at 1800000\nnode 2 at -1800000\nway 1 1 2 highway=pier man_made=pier", "1800000 -1800000"},
	{"repeated", "nodes 1 2 2\nway 1 1 2 highway=path\nway 1 1 2 highway=path", "1 2; 2 repeated_object (way/1)"},
	{"newest node", "node 1 v2 at 7\nnode 1 v1\nnodes 2\nway 1 1 2 highway=path", "7 2; 1 repeated_object (node/1)"},
	{"newest way", "nodes 1 2 3\nway 1 v2 1 2 highway=path foot=no\nway 2 2 3 highway=path\nway 1 v1 1 2 highway=path", "2 3; 1 repeated_object (way/1)"},
	{"last of one version", "nodes 1 2 3\nway 1 1 2 highway=path\nway 1 1 2 highway=path foot=no\nway 2 highway=path foot=no\nway 2 2 3 highway=path", "2 3; 2 repeated_object (way/1)"},
	{"deleted way", "nodes 1 2 3\nway 1 deleted 1 2 highway=path\nway 2 2 3 highway=path", "2 3"},
	{"deleted node", "nodes 1 2 4 5\nnode 3 deleted\nway 1 1 2 3 4 5 highway=path", "1 2; 4 5; 1 cut_way (way/1)"},
	{"gaps", "nodes 1 2 4 6 7\nway 8 0 1 2 3 4 5 6 7 9 highway=path", "1 2; 6 7; 1 cut_way (way/8)"},
	{"node off the Earth", "nodes 1 2\nnode 3 at 1900000\nway 1 1 2 3 highway=path", "1 2; 1 bad_node (node/3); 1 cut_way (way/1)"},
	{"node twice in a row", "nodes 1 2\nway 1 1 1 2 2 highway=path\nway 2 1 1 highway=path", "1 2"},
	{"barrier at a junction", "nodes 1 3 4\nnode 2 barrier=wall\nway 1 1 2 2 3 highway=path\nway 2 2 4 highway=path", "1 2; 2' 3; 2'' 4"},
	{"area", "nodes 1 2 3\nway 1 1 2 3 1 highway=pedestrian area=yes", "1 2 3 1"},
	{
		"multipolygon",
		"nodes 1 2 3 4 5 6\nway 1 1 2 3\nway 2 3 1 highway=footway\nway 3 4 5 6 4 building=yes\nrelation 1 1 2 3 4 type=multipolygon railway=platform",
		"1 2 3; 3 1; 4 5 6 4; 1 missing_outline (relation/1)",
	},
	{
		"other relations",
		"relation 1 1 type=multipolygon building=yes\nrelation 2 1 type=route highway=path\nrelation 3 deleted 1 type=multipolygon highway=path\n" +
			"nodes 1 2 3\nway 1 1 2\nway 2 2 3 highway=path",
		"2 3",
	},
	{"no ways", "nodes 1 2", "error: no walkable way: the extract has no ways at all, so it is empty, truncated or filtered too far"},
	{"no nodes", "way 1 1 2 highway=path", "error: no walkable way has two consecutive nodes with a position: the nodes are missing or unreadable"},
}

var forms = map[string]func(string) []byte{
	"xml":         asXML,
	"gzip":        func(text string) []byte { return gzipped(asXML(text)) },
	"raw pbf":     pbf{}.file,
	"zlib pbf":    pbf{codec: "zlib", scaled: true}.file,
	"zstd pbf":    pbf{codec: "zstd"}.file,
	"sparse pbf":  pbf{loose: true}.file,
	"located pbf": pbf{located: true}.file,
}

func TestEveryMapInEveryForm(t *testing.T) {
	for _, m := range maps {
		for form, encode := range forms {
			if got := outcome(t, encode(m.text)); got != m.want {
				t.Errorf("%s as %s: got %q, want %q", m.name, form, got, m.want)
			}
		}
	}
}

// Ids of all sizes, in any order, exercise the sorting and the search of the node table.
func TestRandomIDsKeepTheirOrder(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		ids := make([]int64, 50)
		for i, id := 0, -random.Int64N(1<<40); i < len(ids); i++ {
			id += 1 + random.Int64N(1<<random.IntN(50))
			ids[i] = id
		}
		var text, way string
		var names []string
		for _, i := range random.Perm(len(ids)) {
			text += fmt.Sprintf("node %d at %d\n", ids[i], i)
		}
		for _, i := range random.Perm(len(ids))[:30] {
			way, names = fmt.Sprintf("%s %d", way, ids[i]), append(names, fmt.Sprint(i))
		}
		data := asXML(text + "way 1 highway=path" + way)
		if got, want := outcome(t, data), strings.Join(names, " "); got != want {
			t.Fatalf("seed %d: got %s, want %s", seed, got, want)
		}
		streets, _, err := extract.Run(t.Context(), write(t, data), 1, nil)
		if err != nil || len(streets.Nodes) != len(names) {
			t.Fatalf("seed %d: %v, %v", seed, streets, err)
		}
		for n := 1; n < len(streets.Nodes); n++ {
			if streets.Nodes[n-1].Lon >= streets.Nodes[n].Lon {
				t.Fatalf("seed %d: nodes are not in order of id: %v", seed, streets.Nodes)
			}
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	for form, encode := range forms {
		path := write(t, encode(sample))
		var last, total int64
		_, _, err := extract.Run(t.Context(), path, 2, func(done, of int64) {
			if done < last || done > of {
				t.Errorf("%s: progress goes from %d to %d of %d", form, last, done, of)
			}
			last, total = done, of
		})
		if err != nil || last == 0 || last != total {
			t.Errorf("%s: ends at %d of %d with %v", form, last, total, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		if _, _, err := extract.Run(ctx, path, 2, func(_, _ int64) { cancel() }); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v after cancelling", form, err)
		}
		cancel()
	}
}

func TestRealExtracts(t *testing.T) {
	for _, name := range []string{
		"porto/streets.osm.pbf", "rhein-neckar/streets.osm.pbf", "porto-alegre/streets.osm.pbf", "sao-paulo/streets.osm.pbf",
		"newport/streets.osm.pbf", "paris/streets.osm.pbf", "beatty/streets.osm", "odd/clipped.osm.pbf", "odd/unsorted.osm.pbf",
	} {
		t.Run(name, func(t *testing.T) {
			path := shareddata.Path(t, name)
			streets, notes, err := extract.Run(t.Context(), path, 1, nil)
			if err != nil {
				t.Fatal(err)
			}
			checkStreets(t, streets)
			again, sameNotes, err := extract.Run(t.Context(), path, 4, nil)
			if err != nil || !reflect.DeepEqual(streets, again) || !reflect.DeepEqual(notes, sameNotes) {
				t.Errorf("4 threads give another result than 1 (%v)", err)
			}
			t.Logf("%d nodes, %d ways, %d cut", len(streets.Nodes), streets.Ways.Len(), notes.Count("cut_way"))
		})
	}
}

func BenchmarkPorto(b *testing.B) {
	path := shareddata.Path(b, "porto/streets.osm.pbf")
	for b.Loop() {
		if _, _, err := extract.Run(b.Context(), path, 2, nil); err != nil {
			b.Fatal(err)
		}
	}
}
