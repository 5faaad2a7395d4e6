package tile

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/png"
	"math"

	"golang.org/x/image/vector"

	"github.com/hubwalk/hubwalk/transit"
)

const (
	// margin is drawn around a tile and cut off, so that a street on its border is whole. It exceeds any street's width.
	margin = 8
	// detail is the size, in pixels, under which a group of streets is one stroke.
	detail = 4
	// step is the least length of a stroke, in pixels. A street's bends are smoothed to it.
	step = 1.5
	// shades is the number of levels from clear to solid. At four bits a pixel, a tile is small and quick to compress.
	shades = 16
)

// ink is one grey in all its shades, on a clear ground.
var ink = func() (palette color.Palette) {
	for shade := range shades {
		palette = append(palette, color.NRGBA{R: 0x8f, G: 0x99, B: 0xa6, A: uint8(shade * 255 / (shades - 1))})
	}
	return palette
}()

// Draw returns the streets of a tile as a PNG. Where they are thinner than a pixel, their ink adds up to a shade.
func Draw(ctx context.Context, n *transit.Network, t Tile) ([]byte, error) {
	scale := t.metresPerPixel()
	p := pen{tile: t, width: streetWidth(scale), paper: vector.NewRasterizer(Size+2*margin, Size+2*margin)}
	if err := n.Streets(ctx, t.box(margin), detail*scale, p.line); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, p.picture())
	return out.Bytes(), err
}

// streetWidth returns pixels for a scale in metres per pixel. From afar streets are wider than life, to stay in sight.
func streetWidth(scale float64) float64 { return min(max(2.2/math.Pow(scale, 0.6), 0.3), 5) }

// pen draws lines of one width on a tile.
type pen struct {
	tile  Tile
	width float64
	paper *vector.Rasterizer
}

func (p *pen) line(line []transit.Position) {
	from := p.tile.project(line[0])
	for i, position := range line[1:] {
		to := p.tile.project(position)
		if dx, dy := to.x-from.x, to.y-from.y; dx*dx+dy*dy >= step*step || i == len(line)-2 {
			p.segment(from, to)
			from = to
		}
	}
}

// segment takes the short way. One that crosses the antimeridian shows at both sides of the map.
func (p *pen) segment(a, b pixel) {
	if turn := math.Copysign(p.tile.world(), b.x-a.x); math.Abs(b.x-a.x) > p.tile.world()/2 {
		p.stroke(pixel{a.x + turn, a.y}, b)
		b.x -= turn
	}
	p.stroke(a, b)
}

// stroke fills the outline of a straight line. Its ends are pointed, which closes the gaps at bends.
func (p *pen) stroke(a, b pixel) {
	a, b, visible := clip(a, b)
	if !visible {
		return
	}
	half := p.width / 2 / math.Hypot(b.x-a.x, b.y-a.y)
	dx, dy := (b.x-a.x)*half, (b.y-a.y)*half
	outline := [...]pixel{
		{a.x - dy, a.y + dx}, {b.x - dy, b.y + dx}, {b.x + dx, b.y + dy},
		{b.x + dy, b.y - dx}, {a.x + dy, a.y - dx}, {a.x - dx, a.y - dy},
	}
	p.paper.MoveTo(outline[len(outline)-1].onPaper())
	for _, corner := range outline {
		p.paper.LineTo(corner.onPaper())
	}
}

func (p pixel) onPaper() (x, y float32) { return float32(p.x + margin), float32(p.y + margin) }

// clip cuts a segment to the tile and half its margin, after Liang and Barsky. A segment of no length is not visible.
func clip(a, b pixel) (from, to pixel, visible bool) {
	const low, high = -margin / 2, Size + margin/2
	enter, leave, dx, dy := 0.0, 1.0, b.x-a.x, b.y-a.y
	for _, axis := range [...]struct{ start, change float64 }{{a.x, dx}, {a.y, dy}} {
		first, second := (low-axis.start)/axis.change, (high-axis.start)/axis.change
		enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
	}
	from, to = pixel{a.x + enter*dx, a.y + enter*dy}, pixel{a.x + leave*dx, a.y + leave*dy}
	return from, to, enter < leave && from != to
}

func (p *pen) picture() image.Image {
	cover := image.NewAlpha(p.paper.Bounds())
	p.paper.Draw(cover, cover.Rect, image.Opaque, image.Point{})
	picture := image.NewPaletted(image.Rect(0, 0, Size, Size), ink)
	for y := range Size {
		for x, alpha := range cover.Pix[cover.PixOffset(margin, margin+y):][:Size] {
			picture.Pix[y*Size+x] = uint8((int(alpha)*(shades-1) + 127) / 255)
		}
	}
	return picture
}
