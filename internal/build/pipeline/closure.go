package pipeline

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/cache"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/stages/closure"
	"github.com/hubwalk/hubwalk/stages/hubs"
)

func (b *build) closure(ctx context.Context, w *walker, t *model.Timetable) (*output[model.TransferGraph], error) {
	footpaths, options := w.footpaths, closure.Options{Radius: -1, MaxEdges: b.City.Transfers.MaxEdges}
	if metres := b.City.Transfers.Radius; metres > 0 && b.Plain == "" {
		options.Radius = model.Seconds(math.Round(b.City.SpeedOf(w.traveller).Seconds(metres)))
	}
	inputs := []any{closureVersion, footpaths.Digest, waysDigest(t), options}
	if w.onFoot != nil {
		inputs = append(inputs, w.onFoot.footpaths.Digest)
	}
	return walkerStage(ctx, b, w, Closure, inputs, func(progress model.Progress) (*model.TransferGraph, summary, error) {
		f, err := footpaths.load(ctx)
		if err != nil {
			return nil, summary{}, err
		}
		if w.onFoot != nil {
			if options.OnFoot, err = w.onFoot.footpaths.load(ctx); err != nil {
				return nil, summary{}, err
			}
		}
		transfers, err := closure.Build(ctx, f, &t.Places, t.Ways(), options, b.rank, progress)
		if err != nil {
			return nil, summary{}, err
		}
		// Most changes to a feed's rules leave the graph as it is, and so the labels valid.
		s := summary{Result: report.Number(transfers.Pairs) + " transfers", Digest: cache.Key(footpaths.Digest, transfersDigest(transfers))}
		if transfers.IsLabeled() {
			s.Result += ", as " + report.Number(len(transfers.Out.Items)+len(transfers.In.Items)) + " hub entries"
		}
		if b.Plain == "" && w.onFoot == nil {
			s.Notes, err = undercutTransfers(ctx, f, &t.Places)
		}
		return transfers, s, err
	})
}

// rank lends the closure the order of hubs that the next stage can find.
func (b *build) rank(ctx context.Context, g *graph.Graph, stops int) ([]model.VertexID, error) {
	labels, err := hubs.Run(ctx, g, stops, b.Threads, nil)
	if err != nil {
		return nil, err
	}
	return labels.Order, nil
}

// waysDigest hashes what the closure reads besides the places that the footpaths come from.
func waysDigest(t *model.Timetable) string {
	hash := sha256.New()
	text := bufio.NewWriter(hash)
	for _, stop := range t.Places.Stops {
		fmt.Fprintln(text, stop.Station)
	}
	for _, r := range t.Ways() {
		if r.IsTransfer() {
			fmt.Fprintln(text, r.From.Stop, r.From.Station, r.To.Stop, r.To.Station, r.Kind, r.Time, r.ForAllTrips())
		}
	}
	_ = text.Flush() // a hash takes all that is written
	return cache.Key(hash.Sum(nil))
}

func transfersDigest(t *model.TransferGraph) string {
	hash := sha256.New()
	for _, items := range []any{t.Stated, t.Listed, t.Out.Ends, t.Out.Items, t.In.Ends, t.In.Items} {
		fmt.Fprintln(hash, binary.Size(items))
		_ = binary.Write(hash, binary.LittleEndian, items) // they are all of fixed size
	}
	return cache.Key(t.Concourses, hash.Sum(nil))
}
