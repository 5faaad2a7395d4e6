package render

import (
	"slices"

	"github.com/hubwalk/hubwalk/transit"
)

// Lines is a list of lines.
type Lines []transit.Line

// Render writes the lines as JSON, with the vehicles that they have, or as text.
func (l Lines) Render(format Format) ([]byte, error) {
	if format == JSON {
		vehicles := each(l, transit.Line.Vehicle)
		slices.Sort(vehicles)
		vehicles = slices.DeleteFunc(slices.Compact(vehicles), func(name string) bool { return name == "" })
		return Marshal(map[string]any{"lines": each(l, lineOf), "vehicles": vehicles})
	}
	if len(l) == 0 {
		return []byte("The artifact names no lines.\n"), nil
	}
	rows := [][]string{{"ID", "VEHICLE", "SHORT NAME", "LONG NAME", "AGENCY"}}
	for _, line := range l {
		rows = append(rows, []string{line.ID, line.Vehicle(), line.ShortName, line.LongName, line.Agency})
	}
	return columns(rows)
}
