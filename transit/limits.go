package transit

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// None is the MaxRides that allows no ride, and the MaxWalk that allows no walk, since zero sets no limit.
const None = -1

// limits bound a journey as a whole, so the searches enforce them. Both are inclusive.
type limits struct {
	maxRides int
	maxWalk  model.Seconds
}

func limitsOf(o *Options) limits {
	l := limits{maxRides: math.MaxInt, maxWalk: model.Never}
	if o.MaxRides != 0 {
		l.maxRides = max(o.MaxRides, 0)
	}
	if o.MaxWalk != 0 {
		l.maxWalk = floor(max(o.MaxWalk, 0))
	}
	return l
}

func (o *Options) checkLimits(a Algorithm) error {
	switch {
	case o.MaxRides < None:
		return invalid("the most rides are %d, and must not be negative", o.MaxRides)
	case o.MaxRides != 0 && a == CSA:
		return invalid("csa counts no rides, so it cannot limit them: use raptor")
	case o.MaxRides != 0 && a == ProfileCSA:
		return invalid("profile-csa counts no rides, so it cannot limit them: use profile-raptor")
	case o.MaxWalk != 0 && a != McRaptor && a != Plan:
		return invalid("this search cannot limit the time on foot: use plan, or mc between two places")
	case o.MaxWalk == None:
		return nil
	}
	return checkDuration("longest walk", o.MaxWalk)
}

// CheckOptions returns the error that any query would for its algorithm and options: a limit that the algorithm
// cannot honour, or a line or a vehicle that is not known. It lets a program fail before the first of many searches.
func (n *Network) CheckOptions(a Algorithm, o Options) error {
	return n.read(func() error {
		_, err := n.rules(&Query{Algorithm: a, At: n.info.Start, Options: &o})
		return err
	})
}
