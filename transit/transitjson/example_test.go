package transitjson_test

import (
	"fmt"
	"log"
	"time"

	"github.com/hubwalk/hubwalk/transit"
	"github.com/hubwalk/hubwalk/transit/transitjson"
)

func ExampleMarshal() {
	noon := time.Date(2024, 3, 4, 12, 0, 0, 0, time.UTC)
	text, err := transitjson.Marshal([]transit.Journey{{Departure: noon, Arrival: noon}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", text)
	// Output:
	// {"journeys":[{"departure":"2024-03-04T12:00:00Z","arrival":"2024-03-04T12:00:00Z","duration_seconds":0,"rides":0,"walk_seconds":0,"legs":[]}]}
}

func ExampleMarshalGeoJSON() {
	text, err := transitjson.MarshalGeoJSON(nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", text)
	// Output:
	// {"type":"FeatureCollection","features":[]}
}
