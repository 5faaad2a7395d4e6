package report

import "github.com/hubwalk/hubwalk/internal/artifact/index"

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
