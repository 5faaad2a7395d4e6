package srtm

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// ramp is S31W052. It rises by 2 m for each cell to the north and by 1 m for each to the east, and its far east is void.
var _, ramp = Generate(-31, -52, func(lat, lon float64) float64 {
	if lon > -51.1 {
		return math.NaN()
	}
	return 2400*(lat+31) + 1200*(lon+52)
})

// Writing to memory cannot fail.
func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func zipped(name string, data []byte) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	w, _ := archive.CreateHeader(&zip.FileHeader{Name: name})
	_, _ = w.Write(data)
	_ = archive.Close()
	return out.Bytes()
}

func folderOf(t *testing.T, files map[string][]byte) Source {
	t.Helper()
	dir := t.TempDir()
	for name, data := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Source{Path: dir}
}

func TestTilesAsTheyAreSaved(t *testing.T) {
	for name, data := range map[string][]byte{
		"S31W052.hgt": ramp, "s31w052.HGT": ramp, "S31/S31W052.hgt.gz": gzipped(ramp), "S31W052.hgt.gz": ramp,
		"S31W052.SRTMGL3.hgt.zip": zipped("S31W052.hgt", ramp), "south.zip": zipped("H22/S31W052.hgt", ramp),
	} {
		source := folderOf(t, map[string][]byte{name: data, "README": nil, "._S31W052.hgt": nil, "S31W052.hgt.aux.xml": nil})
		terrain, err := Open(source)
		if err != nil || Check(t.Context(), source) != nil {
			t.Fatalf("%s: %v, %v", name, err, Check(t.Context(), source))
		}
		for _, at := range [][2]float64{{-31, -52}, {-30.5004, -51.7003}, {-30.0000001, -51.2}} {
			if got, want := terrain.At(geo.FromDegrees(at[0], at[1])), 2400*(at[0]+31)+1200*(at[1]+52); math.Abs(got-want) > 0.001 {
				t.Errorf("%s: %v is at %v m, want %v m", name, at, got, want)
			}
		}
		if terrain.Err() != nil || len(terrain.Notes()) > 0 {
			t.Errorf("%s: %v, %v", name, terrain.Err(), terrain.Notes())
		}
	}
}

func TestATileOfOneArcSecond(t *testing.T) {
	fine := make([]byte, fineSize)
	fine[2*(1800*fineSide+900)+1] = 100
	terrain, err := Open(folderOf(t, map[string][]byte{"N48E002.hgt": fine}))
	if err != nil {
		t.Fatal(err)
	}
	if got := terrain.At(geo.FromDegrees(48.5, 2.25+0.5/3600)); math.Abs(got-50) > 0.1 {
		t.Errorf("half a cell from a peak of 100 m, the height is %v m", got)
	}
}

func TestVoidsAndMissingTilesAreNotedOnce(t *testing.T) {
	terrain, err := Open(folderOf(t, map[string][]byte{"S31W052.hgt": ramp}))
	if err != nil {
		t.Fatal(err)
	}
	for _, at := range [][2]float64{{-30.5, -51.05}, {-30.6, -51.0999}, {0.5, -0.5}, {0.6, -0.5}, {90, 180}} {
		if got := terrain.At(geo.FromDegrees(at[0], at[1])); !math.IsNaN(got) {
			t.Errorf("%v is at %v m", at, got)
		}
	}
	if notes := terrain.Notes(); notes.Count("void_heights") != 1 || notes.Count("missing_tile") != 2 || notes[1].Examples[0].ID != "N00W001" {
		t.Errorf("the notes are %+v", notes)
	}
}

func TestBadTilesAreNamed(t *testing.T) {
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"N48E002.hgt": {ramp[2:], "N48E002.hgt has 2884800 bytes"}, "N48E003.hgt": {nil, "N48E003.hgt has 0 bytes"},
		"N48E002.hgt.gz": {gzipped(ramp)[:999], "N48E002.hgt.gz: it is cut short"},
		"N48E003.hgt.gz": {gzipped(make([]byte, fineSize+2)), "N48E003.hgt.gz has more than"},
		"paris.hgt":      {ramp, "paris.hgt: the name"}, "N48E2.hgt": {ramp, "N48E2.hgt: the name"}, "N90E002.hgt": {ramp, "N90E002.hgt: the name"},
		"N48E002 (1).hgt": {ramp, "N48E002 (1).hgt: the name"}, "a.zip": {zipped("b.hgt", ramp), "a.zip/b.hgt: the name"},
		"b.zip": {[]byte("<html>"), "b.zip: zip: not a valid zip"}, "N48E002.tif": {nil, "holds no SRTM tile"},
	} {
		if err := Check(t.Context(), folderOf(t, map[string][]byte{name: c.data})); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}
