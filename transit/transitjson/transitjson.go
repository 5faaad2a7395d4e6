// Package transitjson writes journeys in the JSON of hubwalk's server and commands, which openapi.json describes.
// encoding/json, given the types of package transit, writes their Go fields instead.
package transitjson

import (
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// Marshal returns {"journeys": [...]} on one line. The server searches with Options.Paths.
func Marshal(journeys []transit.Journey) ([]byte, error) {
	return render.Answer{Journeys: journeys}.Render(render.JSON)
}

// MarshalGeoJSON returns a FeatureCollection with a LineString for each leg.
func MarshalGeoJSON(journeys []transit.Journey) ([]byte, error) {
	return render.Answer{Journeys: journeys}.Render(render.GeoJSON)
}
