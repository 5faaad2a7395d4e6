package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/diff"
)

// The map's size in pixels, twice that at which it is shown. It bounds the page whatever the network.
const mapWidth, minMapHeight, maxMapHeight = 2000, 800, 1600

// inks gets darker with the number of streets through a pixel.
var inks = color.Palette{color.White, color.Gray{Y: 0x90}, color.Gray{Y: 0x80}, color.Gray{Y: 0x70}}

// Map is a picture of the streets, with the stops as dots above it.
type Map struct {
	Width, Height       int
	Streets             template.URL // a PNG image
	OnStreets, Isolated string       // SVG paths
	Dot                 int          // the diameter of a stop
	Outside             int          // the stops that are not drawn
	ScalePixels         int
	ScaleText           string

	frame *frame
}

// Stroke is a trip or a walk on the map, as a straight line.
type Stroke struct{ From, To image.Point }

// Strokes returns the lines of some examples.
func (m *Map) Strokes(examples []diff.Example) (strokes []Stroke) {
	for _, e := range examples {
		from, to := e.Ends()
		strokes = append(strokes, Stroke{m.frame.pixel(from), m.frame.pixel(to)})
	}
	return strokes
}

// frame projects positions onto the map.
type frame struct {
	plane          geo.Plane
	west, north    float64 // in metres
	pixelsPerMetre float64
	bounds         image.Rectangle
}

func (f *frame) pixel(p geo.Point) image.Point {
	x, y := f.plane.XY(p)
	return image.Pt(int((x-f.west)*f.pixelsPerMetre), int((f.north-y)*f.pixelsPerMetre))
}

// drawMap returns nil for a network without geometry.
func drawMap(ctx context.Context, w *index.Walking) (*Map, error) {
	f := frameOf(w)
	if f == nil {
		return nil, nil
	}
	picture, err := drawStreets(ctx, &w.Streets, f)
	if err != nil {
		return nil, err
	}
	m := &Map{
		Width: f.bounds.Dx(), Height: f.bounds.Dy(), frame: f,
		Streets: template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(picture)),
		Dot:     min(max(int(450/math.Sqrt(float64(w.Counts.Snapped+1))), 4), 16),
	}
	m.drawStops(w)
	metres := math.Pow(10, math.Floor(math.Log10(mapWidth/3/f.pixelsPerMetre)))
	m.ScalePixels, m.ScaleText = int(metres*f.pixelsPerMetre), fmt.Sprintf("%g km", metres/1000)
	return m, nil
}

// frameOf shows the snapped stops: an extract often reaches far beyond them, and so may a feed.
func frameOf(w *index.Walking) *frame {
	var f *frame
	var xs, ys []float64
	for stop, how := range w.Snapped {
		if p := w.Streets.Point(w.StopVertex[stop]); how != model.Isolated && p != geo.Nowhere {
			if f == nil {
				f = &frame{plane: geo.Around(p)}
			}
			x, y := f.plane.XY(p)
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	if f == nil {
		return nil
	}
	x, width := span(xs)
	y, height := span(ys)
	f.bounds = image.Rect(0, 0, mapWidth, int(min(max(mapWidth*height/width, minMapHeight), maxMapHeight)))
	f.pixelsPerMetre = min(mapWidth/width, float64(f.bounds.Dy())/height)
	f.west, f.north = x-mapWidth/2/f.pixelsPerMetre, y+float64(f.bounds.Dy())/2/f.pixelsPerMetre
	return f
}

// span returns the middle of the values, and their extent with a margin.
func span(metres []float64) (middle, extent float64) {
	low, high := slices.Min(metres), slices.Max(metres)
	return (low + high) / 2, (high-low)*1.1 + 1000
}

func drawStreets(ctx context.Context, g *streets.Graph, f *frame) ([]byte, error) {
	picture := image.NewPaletted(f.bounds, inks)
	var shape []geo.Point
	for e := range model.EdgeID(g.Edges()) {
		if e%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if kind := g.Edge(e).Kind; kind != model.StreetEdge && kind != model.IslandEdge {
			continue
		}
		shape = g.AppendShape(shape[:0], e)
		from := f.pixel(shape[0])
		for _, p := range shape[1:] {
			if to := f.pixel(p); to != from {
				drawLine(picture, from, to)
				from = to
			}
		}
	}
	var encoded bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, picture)
	return encoded.Bytes(), err
}

// drawLine leaves out its last pixel, which is the first of the next line.
func drawLine(picture *image.Paletted, from, to image.Point) {
	d := to.Sub(from)
	steps := max(d.X, -d.X, d.Y, -d.Y)
	if !(image.Rectangle{from, to}).Canon().Inset(-1).Overlaps(picture.Rect) {
		return
	}
	for i := range steps {
		if p := from.Add(d.Mul(i).Div(steps)); p.In(picture.Rect) {
			ink := &picture.Pix[picture.PixOffset(p.X, p.Y)]
			*ink = min(*ink+1, uint8(len(inks)-1))
		}
	}
}

// drawStops leaves out a dot that another of its colour all but covers.
func (m *Map) drawStops(w *index.Walking) {
	type spot struct {
		layer *strings.Builder
		cell  image.Point
	}
	var onStreets, isolated strings.Builder
	drawn := map[spot]bool{}
	for stop, how := range w.Snapped {
		point := w.Streets.Point(w.StopVertex[stop])
		p := m.frame.pixel(point)
		s := spot{&onStreets, p.Div(m.Dot)}
		if how == model.Isolated {
			s.layer = &isolated
		}
		if point == geo.Nowhere || !p.In(m.frame.bounds) {
			m.Outside++
		} else if !drawn[s] {
			drawn[s] = true
			fmt.Fprintf(s.layer, "M%d %dh0", p.X, p.Y)
		}
	}
	m.OnStreets, m.Isolated = onStreets.String(), isolated.String()
}
