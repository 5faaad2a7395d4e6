package transit

import (
	"errors"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/engine"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// ErrMemory means that a search has been ended because it would take more than Options.MaxMemory.
var ErrMemory = errors.New("the search needs more memory than it is allowed: ask for a shorter maximum duration, or fewer rides")

// None is the MaxRides that allows no ride, and the MaxWalk, MaxFirstLeg or MaxLastLeg that allows no walk,
// since zero sets no limit.
const None = -1

// limits bound a journey as a whole, so the searches enforce them. All are inclusive.
type limits struct {
	maxRides  int
	maxWalk   model.Seconds
	maxMemory int
}

func limitsOf(o *Options) limits {
	l := limits{maxRides: search.AnyRides, maxWalk: limitOf(o.MaxWalk), maxMemory: o.MaxMemory}
	if o.MaxRides != 0 {
		l.maxRides = min(max(o.MaxRides, 0), search.AnyRides)
	}
	return l
}

// limitOf reads a limit that is zero for any time, and None for none.
func limitOf(d time.Duration) model.Seconds {
	if d == 0 {
		return model.Never
	}
	return floor(max(d, 0))
}

func checkLimit(name string, d time.Duration) error {
	if d == None {
		return nil
	}
	return checkDuration(name, d)
}

func (o *Options) checkLimits(e *engine.Engine) error {
	switch {
	case o.MaxRides < None:
		return invalid("the most rides are %d, and must not be negative", o.MaxRides)
	case o.MaxMemory < 0:
		return invalid("the most memory is %d bytes, and must not be negative", o.MaxMemory)
	case o.MaxRides != 0 && !e.MaxRides:
		return invalid("%s counts no rides, so it cannot limit them: use %s", e.Name, strings.Replace(e.Name, string(CSA), string(Raptor), 1))
	case o.MaxWalk != 0 && !e.MaxWalk:
		return invalid("this search cannot limit the time on foot: use plan, or mc between two places")
	}
	return checkLimit("longest walk", o.MaxWalk)
}

// CheckOptions returns the error that any query would for its algorithm and options: a limit that the algorithm
// cannot honour, or a line or a vehicle that is not known. It lets a program fail before the first of many searches.
func (n *Network) CheckOptions(a Algorithm, o Options) error {
	return n.read(func() error {
		_, err := n.settingsOf(&Query{Algorithm: a, At: n.info.Start, Options: &o}, 0)
		return err
	})
}
