package raptor

import "github.com/hubwalk/hubwalk/internal/base/model"

// ladder holds a walk for each number of rides still to come: one, two, three, and any more.
// Its rungs have 16 bits, so that one subtraction compares them all.
type ladder uint64

const (
	rungs    = 4
	rungBits = 16

	eachRung ladder = 0x0001_0001_0001_0001
	topBits         = eachRung << (rungBits - 1)

	// far is the longest walk that a ladder tells from others. Two of them and a sign fit on a rung.
	far model.Seconds = 1<<(rungBits-2) - 1
	// unreached is the ladder of a place from which the target is far, however one rides.
	unreached = ladder(far) * eachRung
)

// least returns the walk with any number of rides.
func (l ladder) least() model.Seconds { return model.Seconds(l >> ((rungs - 1) * rungBits)) }

// above returns the rungs for at least so many rides, as a mask.
func above(rides int) ladder { return ^ladder(0) << ((min(rides, rungs) - 1) * rungBits) }

// lower sets some rungs to a walk that is not far.
func (l *ladder) lower(mask ladder, walk model.Seconds) { *l = *l&^mask | ladder(walk)*eachRung&mask }

// allowance is a ladder of reaches: the walks from which a journey with so many more rides is not wanted.
type allowance ladder

func allow(reaches []model.Seconds) (a allowance) {
	for rung, reach := range reaches {
		a |= allowance(1<<(rungBits-1)-1+min(max(reach, 0), 2*far+1)) << (rung * rungBits)
	}
	return a
}

// admits reports whether a walk so far and that still to come stay within reach, for some number of rides.
func (a allowance) admits(walk model.Seconds, toCome ladder) bool {
	return (ladder(a)-ladder(min(walk, far))*eachRung-toCome)&topBits != 0
}
