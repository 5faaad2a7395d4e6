package pipeline

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/city"
)

// zipped returns the town's feed as an archive, with some files added or replaced.
func (t *town) zipped(changes map[string]string) string {
	files := maps.Clone(feed)
	maps.Copy(files, changes)
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		t.must(err)
		_, err = io.WriteString(w, files[name])
		t.must(err)
	}
	t.must(archive.Close())
	return packed.String()
}

// goOnline has the town's sources come from a server, which knows no validators.
func (t *town) goOnline() {
	t.write("gtfs.zip", t.zipped(nil))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		content, err := os.ReadFile(filepath.Join(t.dir, r.URL.Path))
		if errors.Is(err, os.ErrNotExist) {
			http.NotFound(w, r)
			return
		}
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
	}))
	t.tb.Cleanup(server.Close)
	t.City.Extracts[0] = city.Source{URL: server.URL + "/streets.osm"}
	t.City.GTFS = []city.Source{{Name: "bus", URL: server.URL + "/gtfs.zip"}}
}

func (t *town) allowStale(age time.Duration) {
	t.City.Extracts[0].MaxStale, t.City.GTFS[0].MaxStale = city.Duration(age), city.Duration(age)
}

func TestBadDownloadNeverReplacesTheCopyThatBuilt(t *testing.T) {
	town := newTown(t)
	town.goOnline()
	town.build()
	want := town.artifact()
	flip := func(archive, text string) string { return strings.Replace(archive, text, strings.ToUpper(text), 1) }
	for _, c := range []struct{ file, content, cause string }{
		{"gtfs.zip", flip(town.zipped(nil), "Bridge"), `"stops.txt": zip: checksum error`},
		{"gtfs.zip", flip(town.zipped(map[string]string{"notes.md": "unread"}), "unread"), `"notes.md": zip: checksum error`},
		{"gtfs.zip", town.zipped(nil)[:500], "truncated"},
		{"gtfs.zip", "<html>Back soon</html>", "HTML"},
		{"gtfs.zip", town.zipped(map[string]string{"trips.txt": "route_id,trip_id"}), "no column service_id"},
		{"gtfs.zip", town.zipped(map[string]string{"routes.txt": "route_id"}), "no usable trip"},
		{"streets.osm", "<!DOCTYPE html><html>Back soon</html>", "HTML"},
		{"streets.osm", grid()[:2000], "the download is refused"},
		{"streets.osm", "\x00\x00\x00\x0d\x0a\x09OSMHeader\x18\x20ab", "truncated"},
		{"streets.osm", `<osm version="0.6"></osm>`, "the download is refused"},
	} {
		good := town.read(c.file)
		town.write(c.file, c.content)
		town.allowStale(0)
		town.fails(c.cause)
		town.allowStale(time.Hour)
		r := town.build()
		town.warned(c.cause)
		if states := r.Sources[0].State + r.Sources[1].State; !strings.Contains(states, "stale") || len(r.Stages) != 5 || town.artifact() != want {
			t.Errorf("%s: the states are %s, the stages %v, or the artifact has changed", c.cause, states, r.Stages)
		}
		town.write(c.file, good)
	}
}

func TestDownloadThatTheGateRefusesIsNotKept(t *testing.T) {
	town := newTown(t)
	town.goOnline()
	town.allowStale(time.Hour)
	town.build()
	want := town.artifact()
	town.write("gtfs.zip", town.zipped(map[string]string{"frequencies.txt": ""}))
	town.fails("the gate refuses")
	town.must(os.Remove(filepath.Join(town.dir, "gtfs.zip")))
	if town.build(); town.artifact() != want {
		t.Error("the stale copy is not the one that built")
	}
}
