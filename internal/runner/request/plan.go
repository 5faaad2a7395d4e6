package request

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Wish is what only a plan reads: how many journeys are wanted, and what the traveller minds.
type Wish struct {
	Count         Count
	TravelPenalty Penalty
	WalkPenalty   Penalty
	ChangePenalty Duration
}

// DefaultWish returns the wish of a query that states none.
func DefaultWish() Wish {
	o := transit.DefaultOptions()
	return Wish{TravelPenalty: Penalty(o.TravelPenalty), WalkPenalty: Penalty(o.WalkPenalty), ChangePenalty: Duration(o.ChangePenalty)}
}

// Apply sets the wish in a query that has its options.
func (w Wish) Apply(q *transit.Query) {
	q.Count, q.Options.ChangePenalty = int(w.Count), time.Duration(w.ChangePenalty)
	q.Options.TravelPenalty, q.Options.WalkPenalty = float64(w.TravelPenalty), float64(w.WalkPenalty)
}

// Count is the most journeys that a plan lists, or 0 for the default.
type Count int

// UnmarshalText reads a whole number from 1 to 50.
func (c *Count) UnmarshalText(text []byte) error {
	n, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil || n < 1 || n > transit.MaxCount {
		return fmt.Errorf("%q is not a whole number from 1 to %d", text, transit.MaxCount)
	}
	*c = Count(n)
	return nil
}

// Penalty is the cost of a second under way or on foot, on top of the second itself.
type Penalty float64

// UnmarshalText reads a number from 0 to 100.
func (p *Penalty) UnmarshalText(text []byte) error {
	x, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	if inBounds := x >= 0 && x <= transit.MaxWalkPenalty; err != nil || !inBounds {
		return fmt.Errorf("%q is not a number from 0 to %d", text, transit.MaxWalkPenalty)
	}
	*p = Penalty(x)
	return nil
}
