package report

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// shownExamples keeps the page small enough to open. report.json has them all.
const shownExamples = 1000

// Rules says what became of the rows of transfers.txt, in the model Rider.
type Rules struct {
	Enforced int `json:"enforced"`
	LeftOut  int `json:"left_out"` // the notes name them
	index.RuleCounts
}

func describeRules(counts index.RuleCounts, notes []Note) Rules {
	rules := Rules{Enforced: counts.Rows(), RuleCounts: counts}
	for _, note := range notes {
		if note.Kind == "unnamed_transfer" {
			rules.LeftOut += note.Count
		}
		for _, example := range note.Examples {
			if example.Keep {
				rules.LeftOut++
			}
		}
	}
	return rules
}

// Shown returns the examples that the page has room for.
func (n Note) Shown() []model.Example { return n.Examples[:min(len(n.Examples), shownExamples)] }
