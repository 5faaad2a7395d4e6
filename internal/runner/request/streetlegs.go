package request

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// StreetLegs say how the legs on the streets are made.
type StreetLegs struct {
	WalkSpeed               WalkSpeed
	FirstLeg, LastLeg       transit.Mode
	ParkTime                Duration
	MaxFirstLeg, MaxLastLeg MaxWalk
}

func (l StreetLegs) apply(o *transit.Options) {
	o.WalkSpeed, o.FirstLeg, o.LastLeg, o.ParkTime = float64(l.WalkSpeed), l.FirstLeg, l.LastLeg, time.Duration(l.ParkTime)
	o.MaxFirstLeg, o.MaxLastLeg = time.Duration(l.MaxFirstLeg), time.Duration(l.MaxLastLeg)
}

// WalkSpeed is in km/h. The zero value is the artifact's own.
type WalkSpeed float64

// UnmarshalText reads a number from 2 to 7.
func (s *WalkSpeed) UnmarshalText(text []byte) error {
	x, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	if inBounds := transit.MinWalkSpeed <= x && x <= transit.MaxWalkSpeed; err != nil || !inBounds {
		return fmt.Errorf("%q is not a number of km/h from %d to %d, as in 4.5", text, transit.MinWalkSpeed, transit.MaxWalkSpeed)
	}
	*s = WalkSpeed(x)
	return nil
}
