package diff

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

const (
	// An answer is worse if it takes both so much longer, and so many times as long.
	worseBy, worseFactor = 5 * time.Minute, 1.2
	// maxRatio keeps one trip that now waits all night from outweighing a hundred others.
	maxRatio    = 2
	maxExamples = 10
)

// Travel is how a sample of trips or of walks has fared.
type Travel struct {
	Sampled int `json:"sampled"`
	// Ratio is the geometric mean of new time over old, among those that either artifact can answer. Slowdown is that less 1.
	Ratio    float64 `json:"ratio"`
	Slowdown float64 `json:"slowdown"`
	Worse    int     `json:"worse"`
	Lost     int     `json:"lost"` // of the worse
	Better   int     `json:"better"`

	Examples       []Example `json:"examples"` // of the worse, the worst first
	BetterExamples []Example `json:"better_examples"`
	AllWorse       []Example `json:"-"`
}

// Example is one question with its two answers.
type Example struct {
	From     string    `json:"from"` // lat,lon or, without streets, the id of a stop
	To       string    `json:"to"`
	FromNear string    `json:"from_near"` // the name of a stop
	ToNear   string    `json:"to_near"`
	At       time.Time `json:"at,omitzero"`

	OldSeconds *int   `json:"old_seconds"` // nil for no journey
	NewSeconds *int   `json:"new_seconds"`
	OldCommand string `json:"old_command"`
	Command    string `json:"command"`

	question  question
	old, next time.Duration
}

func compareAnswers(questions []question, old, next []time.Duration) Travel {
	t := Travel{Sampled: len(questions)}
	worse, better := []Example{}, []Example{}
	logs, answered := 0.0, 0
	for i, q := range questions {
		if old[i] == NoJourney && next[i] == NoJourney {
			continue
		}
		logs += math.Log(ratio(old[i], next[i]))
		answered++
		switch {
		case isWorse(old[i], next[i]):
			worse = append(worse, newExample(q, old[i], next[i]))
		case isWorse(next[i], old[i]):
			better = append(better, newExample(q, old[i], next[i]))
		}
		if next[i] == NoJourney {
			t.Lost++
		}
	}
	// Rounding gives the same figures on every processor.
	mean := math.Round(1e4 * math.Exp(logs/float64(max(answered, 1))))
	t.Ratio, t.Slowdown, t.Worse, t.Better = mean/1e4, (mean-1e4)/1e4, len(worse), len(better)
	slices.SortStableFunc(worse, func(a, b Example) int { return cmp.Compare(b.loss(), a.loss()) })
	slices.SortStableFunc(better, func(a, b Example) int { return cmp.Compare(a.loss(), b.loss()) })
	t.AllWorse, t.Examples, t.BetterExamples = worse, worse[:min(len(worse), maxExamples)], better[:min(len(better), maxExamples)]
	return t
}

// Change writes the slowdown as a percentage with its sign.
func (t Travel) Change() string {
	if math.Abs(t.Slowdown) < 0.0005 {
		return "0.0%"
	}
	return fmt.Sprintf("%+.1f%%", 100*t.Slowdown)
}

func ratio(old, next time.Duration) float64 {
	switch {
	case next == NoJourney:
		return maxRatio
	case old == NoJourney:
		return 1.0 / maxRatio
	}
	return min(max(float64(max(next, time.Second))/float64(max(old, time.Second)), 1.0/maxRatio), maxRatio)
}

func isWorse(old, next time.Duration) bool {
	return old != NoJourney && (next == NoJourney || next-old >= worseBy && float64(next) >= worseFactor*float64(old))
}

func newExample(q question, old, next time.Duration) Example {
	seconds := func(d time.Duration) *int {
		if d == NoJourney {
			return nil
		}
		return new(int(d / time.Second))
	}
	return Example{
		From: q.from.text(newSide), To: q.to.text(newSide), FromNear: q.from.near, ToNear: q.to.near, At: q.at[newSide],
		OldSeconds: seconds(old), NewSeconds: seconds(next), question: q, old: old, next: next,
	}
}

// loss takes no journey for one that lasts as long as a search may look.
func (e Example) loss() time.Duration {
	cost := func(d time.Duration) time.Duration {
		if d == NoJourney {
			return 24 * time.Hour
		}
		return d
	}
	return cost(e.next) - cost(e.old)
}

// Ends returns where the example starts and ends.
func (e Example) Ends() (from, to geo.Point) { return e.question.from.point, e.question.to.point }

// Before returns the old answer in words.
func (e Example) Before() string { return Words(e.old) }

// After returns the new one.
func (e Example) After() string { return Words(e.next) }

func (e Example) String() string {
	when := ""
	if !e.At.IsZero() {
		when = e.At.Format(" on Mon 2006-01-02 at 15:04")
	}
	return fmt.Sprintf("from %s to %s%s: %s before, %s now", e.FromNear, e.ToNear, when, e.Before(), e.After())
}

// Words writes the time of a trip or a walk, in whole minutes rounded up.
func Words(d time.Duration) string {
	minutes := int(math.Ceil(d.Minutes()))
	switch {
	case d == NoJourney:
		return "no journey"
	case minutes < 60:
		return fmt.Sprintf("%d min", minutes)
	}
	return fmt.Sprintf("%d h %d min", minutes/60, minutes%60)
}
