// Package city reads city files: what to build a network from, and with which settings.
// docs/city-file.md describes them.
package city

import (
	"errors"
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// MaxDays is the most dates that one build may cover.
const MaxDays = 366

// City is the sources and the settings of a build.
type City struct {
	Name string `toml:"name"`
	Date Date   `toml:"date"` // empty for today
	Days int    `toml:"days"`
	Zone string `toml:"zone"` // empty for that of the feeds

	Model model.Model `toml:"model"`
	// Travellers get a walking graph each. Those on foot get theirs whether they are listed or not.
	Travellers []model.Traveller `toml:"travellers"`

	// Demo has the generated town stand in for the sources that are not given.
	Demo     bool     `toml:"demo"`
	Extracts []Source `toml:"osm"`
	GTFS     []Source `toml:"gtfs"`
	Area     Area     `toml:"area"` // empty to keep all of the sources
	// Elevation has the SRTM tiles. Without any, the streets are flat.
	Elevation []Source `toml:"elevation"`
	// NoStreets has straight walks between nearby stops stand in for an extract.
	NoStreets bool `toml:"no_streets"`

	Walking   Walking   `toml:"walking"`
	Bicycle   Bicycle   `toml:"bicycle"`
	Transfers Transfers `toml:"transfers"`
	Gate      Gate      `toml:"gate"`
	Download  Download  `toml:"download"`
	// Keep is how many artifacts the output folder keeps, the published one included.
	Keep int `toml:"keep"`
}

// Walking holds the settings of the footpaths.
type Walking struct {
	Speed           float64 `toml:"speed"`            // km/h
	WheelchairSpeed float64 `toml:"wheelchair_speed"` // likewise; 0 for the same
}

// Transfers holds the settings of the transfer graph.
type Transfers struct {
	Radius   float64 `toml:"radius"` // metres of walk; 0 for only the transfers that feeds state
	MaxEdges int     `toml:"max_edges"`
}

// Download holds the settings for sources given by URL.
type Download struct {
	Retries  int      `toml:"retries"`
	Timeout  Duration `toml:"timeout"`  // the longest silence from a server
	Deadline Duration `toml:"deadline"` // the longest time for one source, retries included
}

// Default returns the settings of a city file that states none. It has no sources.
func Default() City {
	return City{
		Days:      7,
		Model:     model.Rider,
		Keep:      3,
		Walking:   Walking{Speed: 4},
		Bicycle:   Bicycle{Speed: 15},
		Transfers: Transfers{Radius: 75, MaxEdges: 20_000_000},
		Gate:      defaultGate(),
		Download:  Download{Retries: 4, Timeout: Duration(time.Minute), Deadline: Duration(2 * time.Hour)},
	}
}

// Check reports the settings that are out of range and the sources that make no sense, by their keys.
func (c *City) Check() error {
	problems := []error{
		between("days", c.Days, 1, MaxDays),
		between("walking.speed (km/h)", c.Walking.Speed, 0.5, 30),
		c.checkTravellers(),
		between("transfers.radius (metres)", c.Transfers.Radius, 0, 10_000),
		between("transfers.max_edges", c.Transfers.MaxEdges, 1, 1_000_000_000),
		c.checkGate(),
		between("keep", c.Keep, 1, 100),
		between("download.retries", c.Download.Retries, 0, 100),
		between("download.timeout", time.Duration(c.Download.Timeout), time.Millisecond, 24*time.Hour),
		between("download.deadline", time.Duration(c.Download.Deadline), time.Millisecond, 24*time.Hour),
	}
	// "Local" would make the artifact depend on the machine.
	if _, err := time.LoadLocation(c.Zone); err != nil || c.Zone == "Local" {
		problems = append(problems, fmt.Errorf("zone: %q is not the name of a time zone, such as Europe/Paris", c.Zone))
	}
	if c.Model != model.Paper && c.Model != model.Rider {
		problems = append(problems, fmt.Errorf("model: %q is neither %s nor %s", c.Model, model.Paper, model.Rider))
	}
	if len(c.Extracts) > 0 && c.NoStreets {
		problems = append(problems, errors.New("no_streets does not go with a table [osm]"))
	}
	return errors.Join(append(problems, c.Area.check(), checkExtracts(c.Extracts), checkTiles(c.Elevation), checkFeeds(c.GTFS))...)
}

func between[T int | float64 | time.Duration](key string, value, low, high T) error {
	if low <= value && value <= high {
		return nil
	}
	return fmt.Errorf("%s: %v is not between %v and %v", key, value, low, high)
}
