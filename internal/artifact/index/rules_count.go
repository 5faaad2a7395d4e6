package index

import "slices"

// RuleCounts counts the rows of transfers.txt that a network obeys, by their type, and where one may stay seated.
// A row for certain trips counts whether or not they run on the network's dates.
type RuleCounts struct {
	Usual    int `json:"usual"`
	Timed    int `json:"timed"`
	Minimum  int `json:"minimum_time"`
	Banned   int `json:"banned"`
	Seated   int `json:"stay_seated"`
	Unseated int `json:"must_alight"`

	Narrow     int `json:"for_trips_or_lines"` // of types 0 to 3
	StaySeated int `json:"joined_runs"`        // pairs of runs, by links and by blocks
}

// Rows returns the number of rows of all types.
func (c RuleCounts) Rows() int {
	return c.Usual + c.Timed + c.Minimum + c.Banned + c.Seated + c.Unseated
}

// Count is a number with what it counts, in words.
type Count struct {
	Of     string
	Number int
}

// List returns the counts that are not 0, for people to read.
func (c RuleCounts) List() []Count {
	return slices.DeleteFunc([]Count{
		{"usual changes (type 0)", c.Usual},
		{"timed changes (type 1)", c.Timed},
		{"minimum times (type 2)", c.Minimum},
		{"bans (type 3)", c.Banned},
		{"of these, for certain trips or lines", c.Narrow},
		{"links to stay seated (type 4)", c.Seated},
		{"bans on staying seated (type 5)", c.Unseated},
		{"pairs of runs joined by links or blocks", c.StaySeated},
	}, func(c Count) bool { return c.Number == 0 })
}
