package extract_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/extract"
)

const (
	// testdata/sample.osm.bz2 is asXML(sample), packed with bzip2.
	sample = `nodes 1 2 4 5
		node 3 barrier=wall
		way 1 1 2 3 4 highway=path name=Église
		way 2 4 5 1
		relation 1 2 type=multipolygon highway=pedestrian`
	sampleStreets = "1 2 3; 3' 4; 4 5 1"
)

func sampleBzip2(tb testing.TB) []byte {
	tb.Helper()
	data, err := os.ReadFile("testdata/sample.osm.bz2")
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

var stringTable = slices.Clip(field(1, field(1), field(1, []byte("highway")), field(1, []byte("path"))))

// withGroup returns a PBF file with the stringTable and one PrimitiveGroup.
func withGroup(group ...[]byte) []byte {
	return append(pbf{}.header(), pbf{}.frame("OSMData", append(stringTable, field(2, group...)...))...)
}

// withBlob returns a PBF file with one data block.
func withBlob(fields ...[]byte) []byte {
	return append(pbf{}.header(), frameBlob("OSMData", fields...)...)
}

func TestOtherSpellingsOfOneMap(t *testing.T) {
	xml := string(asXML(sample))
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.Replace(xml, "UTF-8", "UTF-16", 1))
	if err != nil {
		t.Fatal(err)
	}
	nodes, ways, _ := strings.Cut(sample, "way")
	unknown := string(frameBlob("Index", []byte("no protocol buffer")))
	for name, data := range map[string]string{
		"bzip2":           string(sampleBzip2(t)),
		"byte-order mark": "\ufeff" + xml,
		"UTF-16":          utf16,
		"Latin-1":         strings.NewReplacer("UTF-8", "ISO-8859-1", "É", "\xc9").Replace(xml),
		"no declaration":  "\r\n" + xml[strings.Index(xml, "<osm"):],
		"invisible way":   strings.Replace(xml, "</osm>", "<way id='3' visible='false'><nd ref='1'/><nd ref='4'/><tag k='highway' v='path'/></way></osm>", 1),
		"Overpass":        strings.Replace(xml, "<node", "<note>ODbL</note><meta osm_base='x'/><bounds minlat='0'/><node", 1),
		"unknown blocks":  unknown + string(pbf{}.file(nodes)) + unknown + string(pbf{}.file("way"+ways)) + unknown,
		"joined PBF":      string(pbf{}.file(nodes)) + string(pbf{codec: "zlib"}.file("way"+ways)),
	} {
		if got := outcome(t, []byte(data)); got != sampleStreets {
			t.Errorf("%s: got %q, want %q", name, got, sampleStreets)
		}
	}
}

func TestUnpackedListsAreRead(t *testing.T) {
	way := field(3, scalar(1, 1), scalar(2, 1), scalar(3, 2), scalar(8, zigzag(1)), list(8, zigzag(1), zigzag(1)))
	if got := outcome(t, append(pbf{}.file("nodes 1 2 3"), withGroup(way)...)); got != "1 2 3" {
		t.Errorf("got %q", got)
	}
}

// badFiles returns small files that must be refused, each with a part of its message.
func badFiles() map[string]struct{ data, want string } {
	walkable := field(3, list(2, 1), list(3, 2), deltas(8, 1, 2))
	dense := func(fields ...[]byte) string {
		return string(withGroup(walkable, field(2, deltas(1, 1, 2), deltas(8, 0, 0), slices.Concat(fields...))))
	}
	lons, zeros := deltas(9, 0, 0), make([]byte, 1000)
	flipped := deflated(zeros)
	flipped[len(flipped)-1]++
	return map[string]struct{ data, want string }{
		"empty":               {"", "the file is empty"},
		"blank":               {" \n", "the file is empty"},
		"empty gzip":          {string(gzipped(nil)), "the file is empty"},
		"HTML":                {"<!DOCTYPE html>\n<html><body>404<br></body></html>", "an HTML page"},
		"bare HTML":           {"\n<HTML lang=\"en\"><p>Busy", "an HTML page"},
		"sloppy HTML":         {"<html lang=en><p>Busy", "an HTML page"},
		"gzipped HTML":        {string(gzipped([]byte("<html></html>"))), "an HTML page"},
		"text":                {"Too many requests", `starts with "Too many requests"`},
		"zip":                 {"PK\x03\x04....", "a zip archive"},
		"other XML":           {"<gpx/>", `of kind "gpx"`},
		"change file":         {"<osmChange/>", "a change file"},
		"zeros":               {string(zeros), "binary data without a PBF header"},
		"XML history":         {"<osm><way id='1' version='1' visible='true'/>\n<way id='1' version='2' visible='false'/></osm>", "line 2: a history file"},
		"PBF history":         {string(pbf{}.header("OsmSchema-V0.6", "HistoricalInformation")), "a history file"},
		"way's locations":     {string(withGroup(field(3, deltas(8, 1, 2), deltas(9, 0, 0), deltas(10, 0)))), "differ in length"},
		"only unknown blocks": {string(pbf{}.frame("Index", zeros)), "without a PBF header"},
		"unknown feature":     {string(pbf{}.header("Teleports")), `unknown PBF feature "Teleports"`},
		"Overpass timeout":    {"<osm><remark> runtime error: Query timed out </remark></osm>", "truncated: its server remarks"},
		"bad id":              {"<osm>\n\n<way id='x'/></osm>", `line 3: the id of a <way> is "x"`},
		"mismatched tags":     {"<osm>\n<way id='1'></osm>", "line 2: not well-formed"},
		"deep nesting":        {"<osm>" + strings.Repeat("<a>", 40), "limit of 32"},
		"lzma":                {string(withBlob(scalar(2, 1), field(4, []byte{0}))), "not raw, zlib or zstd"},
		"zlib checksum":       {string(withBlob(scalar(2, 1000), field(3, flipped))), "invalid checksum"},
		"zlib bomb":           {string(withBlob(scalar(2, 10), field(3, deflated(zeros)))), "does not inflate to the 10 bytes"},
		"zstd bomb":           {string(withBlob(scalar(2, 10), field(7, zstd.EncodeTo(nil, zeros)))), "exceeds"},
		"huge block":          {string(withBlob(scalar(2, 1<<40), field(3, deflated(zeros)))), "limit of 32 MiB"},
		"way's string":        {string(withGroup(field(3, list(2, 1), list(3, 3)))), "string table"},
		"way's values":        {string(withGroup(field(3, list(2, 1, 1), list(3, 2)))), "differ in length"},
		"member's role":       {string(withGroup(field(4, list(8, -1), list(9, 2), list(10, 1)))), "string table"},
		"member's type":       {string(withGroup(field(4, list(8, 0, 0), list(9, 2, 2), list(10, 1)))), "differ in length"},
		"node's string":       {dense(lons, list(10, 1, 9, 0, 0)), "string table"},
		"node's tags":         {dense(lons, list(10, 1, 2, 0)), "differ in length"},
		"node's longitude":    {dense(deltas(9, 0)), "differ in length"},
		"loose node":          {string(withGroup(walkable, field(1, scalar(1, 2)))), "lacks its id or its position"},
	}
}

func TestBadFilesSayWhatTheyAre(t *testing.T) {
	for name, bad := range badFiles() {
		if got := outcome(t, []byte(bad.data)); !strings.HasPrefix(got, "error: ") || !strings.Contains(got, bad.want) {
			t.Errorf("%s: got %q, want an error with %q", name, got, bad.want)
		}
	}
	for path, want := range map[string]string{t.TempDir(): "not a regular file", filepath.Join(t.TempDir(), "none"): "no such file"} {
		if _, _, err := extract.Run(t.Context(), path, 1, nil); err == nil || !strings.HasPrefix(err.Error(), path+": "+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryTruncationIsNamed(t *testing.T) {
	// A PBF file has no end mark, so this one has its only way in its last block.
	for name, data := range map[string][]byte{
		"pbf": pbf{codec: "zlib"}.file("nodes 1 2\nway 1 1 2 highway=path"), "xml": bytes.TrimSpace(asXML(sample)),
		"gzip": gzipped(asXML(sample)), "bzip2": sampleBzip2(t),
	} {
		for size := 3; size < len(data); size++ {
			if got := outcome(t, data[:size]); !strings.Contains(got, "truncated") {
				t.Errorf("%s cut to %d bytes: got %q", name, size, got)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	padding := pbf{codec: "zstd"}.frame("OSMData", field(9, make([]byte, 30<<20)))
	longWay := field(3, list(2, 1), list(3, 2), field(8, make([]byte, 1<<19)))
	longWays := pbf{codec: "zstd"}.frame("OSMData", append(stringTable, field(2, bytes.Repeat(longWay, 9))...))
	for want, data := range map[string][]byte{
		"for a file of this size":     slices.Concat(pbf{}.file(sample), longWays),
		"limit of 200 times its size": slices.Concat(pbf{}.file(sample), padding, padding, padding),
		"limit of 524288 entries":     withGroup(field(3, field(8, make([]byte, 1<<19+1)))),
		"limit of 4 MiB":              gzipped([]byte("<osm>" + strings.Repeat(" ", 5<<20))),
	} {
		if got := outcome(t, data); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestDeclaredSizesAreAddedUpBeforeAnyBlockIsInflated(t *testing.T) {
	size, garbage := scalar(2, 30<<20), field(3, []byte("not zlib"))
	file := slices.Concat(withBlob(size, garbage), frameBlob("OSMData", garbage, size), frameBlob("OSMData", size, garbage))
	if got := outcome(t, file); !strings.Contains(got, "limit of 200 times its size") {
		t.Errorf("got %q", got)
	}
}

// checkStreets checks what the next stage relies on.
func checkStreets(t *testing.T, streets *model.Streets) {
	t.Helper()
	if streets.Ways.Len() == 0 || !streets.Ways.Valid(streets.Ways.Len()) || slices.Contains(streets.Nodes, geo.Nowhere) {
		t.Fatal("no ways, invalid ways, or a node without a position")
	}
	used := make([]bool, len(streets.Nodes))
	for w := range streets.Ways.Len() {
		way := streets.Ways.At(w)
		if len(way) < 2 || len(slices.Compact(slices.Clone(way))) < len(way) {
			t.Fatalf("way %d is %v", w, way)
		}
		for _, n := range way {
			used[n] = true
		}
	}
	if n := slices.Index(used, false); n >= 0 {
		t.Fatalf("node %d is on no way", n)
	}
}

func FuzzRun(f *testing.F) {
	for _, encode := range forms {
		f.Add(encode(sample))
	}
	f.Add(sampleBzip2(f))
	for _, bad := range badFiles() {
		f.Add([]byte(bad.data))
	}
	f.Add(pbf{}.block(parse(sample)[:5]))
	f.Add(pbf{loose: true}.block(parse(sample)))
	f.Fuzz(func(t *testing.T, data []byte) {
		// Mutations seldom leave the framing whole, so the data is also tried as the content of a block.
		for _, file := range [][]byte{data, append(pbf{}.file("way 1 1 2 highway=path"), pbf{}.frame("OSMData", data)...)} {
			if streets, _, err := extract.Run(t.Context(), write(t, file), 2, nil); err == nil {
				checkStreets(t, streets)
			}
		}
	})
}
