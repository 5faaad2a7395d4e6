package tile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func open(tb testing.TB, path string) *transit.Network {
	tb.Helper()
	n, err := transit.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = n.Close() })
	return n
}

// street returns a network of one straight street.
func street(t *testing.T, from, to string) *transit.Network {
	return open(t, networktest.Parse(t, fmt.Sprintf("stop A at=%s\nstop B at=%s\nwalk A B\ntrip t A@8:00 B@8:10", from, to)).Write(t))
}

// inked returns the box of the pixels that are not clear.
func inked(t *testing.T, n *transit.Network, tile Tile) (box image.Rectangle) {
	t.Helper()
	file, err := Draw(t.Context(), n, tile)
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil || picture.Bounds() != image.Rect(0, 0, Size, Size) {
		t.Fatalf("tile %v is no picture of its size: %v", tile, err)
	}
	for i, shade := range picture.(*image.Paletted).Pix {
		if shade > 0 {
			box = box.Union(image.Rect(i%Size, i/Size, i%Size+1, i/Size+1))
		}
	}
	return box
}

func TestStreetsAreWhereWebMapsHaveThem(t *testing.T) {
	// At zoom 12, longitude 0 starts column 2048, and 0.01 degrees are 58.3 pixels. Latitude 60 is at
	// (1/2 - ln(2 + sqrt 3) / 2 pi) 4096 = 1189.476 rows, which is pixel 243.9, and 60.01 is 116.5 pixels higher.
	north, across := street(t, "60,0.01", "60.01,0.02"), street(t, "0.01,179.99", "0.01,-179.99")
	for _, c := range []struct {
		name    string
		network *transit.Network
		tile    Tile
		want    image.Rectangle
	}{
		{"whole", north, Tile{12, 2048, 1189}, image.Rect(58, 127, 117, 244)},
		{"elsewhere", north, Tile{12, 2049, 1189}, image.Rectangle{}},
		{"west of the antimeridian", across, Tile{12, 4095, 2047}, image.Rect(453, 453, 512, 454)},
		{"east of it", across, Tile{12, 0, 2047}, image.Rect(0, 453, 59, 454)},
		{"not round the Earth", across, Tile{12, 2048, 2047}, image.Rectangle{}},
		{"far longer than the tile", across, Tile{MaxZoom, 1, 262129}, image.Rect(0, 221, 512, 226)},
	} {
		got := inked(t, c.network, c.tile)
		if got.Empty() != c.want.Empty() || !got.In(c.want.Inset(-1)) || !c.want.In(got.Inset(-1)) {
			t.Errorf("%s: the ink covers %v, want %v", c.name, got, c.want)
		}
	}
}

func TestDrawStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Draw(ctx, street(t, "60,0.01", "60.01,0.02"), Tile{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestUnmarshalText(t *testing.T) {
	for text, want := range map[string]string{
		"0/0/0": "", "19/524287/0": "",
		"": "zoom/x/y", "1/1": "zoom/x/y", "1/1/1.png": "zoom/x/y", "1/1/1/1": "zoom/x/y", "1/99999999999999999999/1": "zoom/x/y",
		"20/0/0": "0 to 19", "-1/0/0": "0 to 19", "2/4/0": "0 to 3", "2/0/-1": "0 to 3",
	} {
		err := new(Tile).UnmarshalText([]byte(text))
		if (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// BenchmarkDraw draws the tile in the middle of the artifact that $HUBWALK_ARTIFACT names, at each zoom.
func BenchmarkDraw(b *testing.B) {
	path := os.Getenv("HUBWALK_ARTIFACT")
	if path == "" {
		b.Skip("HUBWALK_ARTIFACT is not set")
	}
	n := open(b, path)
	box, _, err := n.Bounds()
	if err != nil {
		b.Fatal(err)
	}
	middle := transit.Position{Lat: (box.SouthWest.Lat + box.NorthEast.Lat) / 2, Lon: (box.SouthWest.Lon + box.NorthEast.Lon) / 2}
	for zoom := 5; zoom <= 14; zoom++ {
		at := Tile{Zoom: zoom}.project(middle)
		tile := Tile{zoom, int(math.Floor(at.x / Size)), int(math.Floor(at.y / Size))}
		b.Run(fmt.Sprint("zoom=", zoom), func(b *testing.B) {
			var file []byte
			for b.Loop() {
				if file, err = Draw(b.Context(), n, tile); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(file))/1000, "kB")
		})
	}
}
