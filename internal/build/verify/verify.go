// Package verify checks that an artifact is not only readable but right: its arrays agree with each
// other, and its labels with Dijkstra's algorithm on its walking graph.
package verify

import (
	"context"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Summary says how much was checked.
type Summary struct {
	Sections    int `json:"sections"`
	Runs        int `json:"runs"`
	Connections int `json:"connections"`
	Rules       int `json:"rules"`
	StaySeated  int `json:"joints"`
	Searches    int `json:"searches"` // runs of Dijkstra's algorithm
	Walks       int `json:"walks"`    // times from the labels that were compared with theirs
}

func (s Summary) String() string {
	return fmt.Sprintf("%d sections, %d runs, %d connections, %d rules, %d stay-seated transfers, and %d walks against %d searches by Dijkstra",
		s.Sections, s.Runs, s.Connections, s.Rules, s.StaySeated, s.Walks, s.Searches)
}

// Artifact checks the artifact in a folder or a file.
func Artifact(ctx context.Context, path string, threads int) (Summary, error) {
	file, err := format.Open(path)
	if err != nil {
		return Summary{}, err
	}
	defer file.Close() //nolint:errcheck // it was only read
	summary, err := Network(ctx, file.Network(), threads)
	if err != nil && ctx.Err() == nil {
		return Summary{}, fmt.Errorf("%s is inconsistent: %w", path, err)
	}
	summary.Sections = len(file.Sections())
	return summary, err
}

// Network checks a network that has passed its own Check.
func Network(ctx context.Context, n *index.Network, threads int) (Summary, error) {
	s := Summary{Runs: len(n.Timetable.Runs.Items), Connections: len(n.Connections.Minutes.Items)}
	s.Rules, s.StaySeated = len(n.Timetable.Rules.Alighting.Rules.Items), len(n.Timetable.Rules.Alighting.StaySeated.Items)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(threads, 1))
	var searches, walks atomic.Int64
	for _, traveller := range n.Meta.Travellers() {
		w := n.WalkingFor(traveller)
		group.Go(func() error {
			sources, compared, err := sampleWalks(ctx, w, threads)
			searches.Add(int64(sources))
			walks.Add(int64(compared))
			return ofTraveller(traveller, err)
		})
		group.Go(func() error { return ofTraveller(traveller, labeling("hub labels", &w.Unrestricted)) })
		group.Go(func() error { return ofTraveller(traveller, transfers(ctx, w)) })
		if w.Streets.HasNames() {
			group.Go(func() error { return ofTraveller(traveller, w.Streets.NewGuide().Verify()) })
		}
	}
	group.Go(func() error { return timetable(ctx, n) })
	group.Go(func() error { return rules(n) })
	group.Go(func() error { return landmarks(n) })
	group.Go(func() error { return prunedHubs(n) })
	group.Go(func() error { return names(n) })
	err := group.Wait()
	s.Searches, s.Walks = int(searches.Load()), int(walks.Load())
	return s, err
}

func ofTraveller(traveller model.Traveller, err error) error {
	if err == nil || traveller == model.OnFoot {
		return err
	}
	return fmt.Errorf("for the traveller %s, %w", traveller, err)
}

// names opens every block of text, and checks the order that looking up an id relies on.
func names(n *index.Network) error {
	for table, count := range n.TextCounts() {
		reader := texts.NewReader(table)
		for i := range count {
			if _, err := reader.At(i); err != nil {
				return err
			}
		}
	}
	places, last := texts.NewReader(&n.Names.Places), ""
	for i := range n.Names.Points {
		id, err := places.At(i*index.PlaceTexts + index.PlaceID)
		if err != nil {
			return err
		}
		if i != 0 && i != n.Meta.Stops && id <= last {
			return fmt.Errorf("the id %q does not come after %q", id, last)
		}
		last = id
	}
	return nil
}
