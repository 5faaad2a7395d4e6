// Package render writes answers as text, JSON, GeoJSON and CSV. Whatever a feed holds stays text in all of them.
package render

import (
	"encoding/json"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/transit"
)

// Format is a way to write an answer.
type Format string

// The formats.
const (
	Text    Format = "text"
	Brief   Format = "brief"
	JSON    Format = "json"
	GeoJSON Format = "geojson"
	CSV     Format = "csv"
)

// Answer is the journeys that a query found.
type Answer struct {
	Query    transit.Query
	Journeys []transit.Journey
	Reason   string // why there are none

	Earlier, Later string // the cursors of a plan
	Paged          bool   // a cursor stands in for the query's time
	AllSteps       bool   // text shows them, and not just the streets
}

// Render writes the answer in any format but CSV.
func (a Answer) Render(format Format) ([]byte, error) {
	switch format {
	case JSON:
		return Marshal(a.document())
	case Brief:
		return a.brief()
	case GeoJSON:
		return Marshal(a.features())
	default:
		return a.text(), nil
	}
}

// Marshal returns a value as one line of JSON. It also escapes the controls that JSON allows and a terminal obeys.
func Marshal(value any) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return append(cli.PrintableJSON(text), '\n'), nil
}

// Seconds returns the whole seconds from one time to another.
func Seconds(from, to time.Time) int64 { return to.Unix() - from.Unix() }

func stamp(t time.Time) string { return t.Format(time.RFC3339) }

// each converts a list. The result is never nil, which JSON would write as null.
func each[A, B any](list []A, convert func(A) B) []B {
	converted := make([]B, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
