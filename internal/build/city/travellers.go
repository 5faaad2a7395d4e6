package city

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Bicycle holds the settings of that traveller.
type Bicycle struct {
	Speed float64 `toml:"speed"` // km/h, on a flat, paved way
}

// travellers lists all, in the order in which they are built.
var travellers = []model.Traveller{model.OnFoot, model.Wheelchair, model.Bicycle}

// OtherTravellers returns those that the build is for besides those on foot, each once.
func (c *City) OtherTravellers() []model.Traveller {
	return slices.DeleteFunc(slices.Clone(travellers[1:]), func(t model.Traveller) bool { return !slices.Contains(c.Travellers, t) })
}

// SpeedOf returns the speed at which a traveller walks, rolls or pushes a bicycle.
func (c *City) SpeedOf(traveller model.Traveller) geo.Speed {
	if traveller == model.Wheelchair {
		return geo.Speed(cmp.Or(c.Walking.WheelchairSpeed, c.Walking.Speed))
	}
	return geo.Speed(c.Walking.Speed)
}

// CyclingSpeedOf returns the speed at which a traveller cycles, or 0.
func (c *City) CyclingSpeedOf(traveller model.Traveller) geo.Speed {
	if traveller != model.Bicycle {
		return 0
	}
	return geo.Speed(c.Bicycle.Speed)
}

func (c *City) checkTravellers() error {
	for _, traveller := range c.Travellers {
		switch {
		case !slices.Contains(travellers, traveller):
			return fmt.Errorf("travellers: %q is none of %s, %s and %s", traveller, model.OnFoot, model.Wheelchair, model.Bicycle)
		case traveller != model.OnFoot && c.Model == model.Paper:
			return fmt.Errorf("travellers: %s needs the model %s, since %s knows no steps", traveller, model.Rider, model.Paper)
		}
	}
	return errors.Join(
		between("walking.wheelchair_speed (km/h)", cmp.Or(c.Walking.WheelchairSpeed, 1), 0.5, 30), // 0 stands for the speed on foot
		between("bicycle.speed (km/h)", c.Bicycle.Speed, 5, 45),
	)
}
