package transit

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/format"
)

var (
	// ErrNotArtifact means that the file given to Open is something else.
	ErrNotArtifact = format.ErrNotArtifact
	// ErrVersion means that the artifact needs a later release.
	ErrVersion = format.ErrVersion
	// ErrCorrupt means that the artifact is truncated or damaged, or was overwritten while it was open.
	ErrCorrupt = format.ErrCorrupt
	// ErrClosed is returned once Close has been called.
	ErrClosed = errors.New("the network is closed")
	// ErrInvalidQuery matches every error that is the fault of the query, those of the types below included.
	ErrInvalidQuery = errors.New("invalid query")
)

func invalid(message string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalidQuery, fmt.Sprintf(message, args...))
}

// PlaceError means that a text names no place, or several.
type PlaceError struct {
	Text        string
	Ambiguous   bool
	Suggestions []Place // the best first; a street is a point with a Name
	// Hints has a text for each suggestion that tells it from others of its name, or else an empty one.
	Hints []string `json:"-"`

	more int // candidates left out of Suggestions
}

func (e *PlaceError) Error() string {
	problem, lead := "no stop or station is called %q", "; did you mean "
	if e.Ambiguous {
		problem, lead = "%q is ambiguous", "; give the id of one of "
	}
	if e.Ambiguous && len(e.Suggestions) > 0 && e.Suggestions[0].ID == "" {
		lead = "; give the position of one of "
	}
	message := fmt.Sprintf(problem, e.Text)
	if len(e.Suggestions) == 0 {
		return message
	}
	names := make([]string, len(e.Suggestions))
	for i, p := range e.Suggestions {
		names[i] = fmt.Sprintf("%q", p.ID)
		if p.ID == "" {
			names[i] = fmt.Sprintf("the street %q (at %s)", p.Name, p.Position)
		} else if p.Name != "" {
			names[i] = fmt.Sprintf("%q (id %q)", p.Name, p.ID)
		}
		if i < len(e.Hints) && e.Hints[i] != "" {
			names[i] += " [" + e.Hints[i] + "]"
		}
	}
	if e.more > 0 {
		names = append(names, fmt.Sprintf("or one of %d more, which a search of the stops lists", e.more))
	}
	return message + lead + strings.Join(names, ", ")
}

// Unwrap returns ErrInvalidQuery.
func (e *PlaceError) Unwrap() error { return ErrInvalidQuery }

// DateError means that a query's time lies outside the artifact's dates.
type DateError struct {
	At         time.Time
	Start, End time.Time // as in Info
}

func (e *DateError) Error() string {
	at := e.At.Format(time.RFC3339)
	if e.At.IsZero() {
		at = "the query's At is not set, and the zero time"
	}
	return fmt.Sprintf("%s is outside the artifact's dates, %s to %s", at,
		e.Start.Format(time.DateOnly), e.End.Add(-time.Second).Format(time.DateOnly))
}

// Unwrap returns ErrInvalidQuery.
func (e *DateError) Unwrap() error { return ErrInvalidQuery }

// FarError means that a point is too far from the streets to start or end a journey.
type FarError struct {
	Position Position
	Distance float64 // to the nearest street, in metres
	// Swapped means that the point would be on the map with its latitude and longitude the other way round.
	Swapped bool `json:"-"`
}

func (e *FarError) Error() string {
	far := fmt.Sprintf("%.0f m", e.Distance)
	if e.Distance >= 10_000 {
		far = fmt.Sprintf("%.0f km", e.Distance/1000)
	}
	return fmt.Sprintf("%s is %s from the nearest street, and the limit is %d m%s", e.Position, far, streetReach, swapHint(e.Position, e.Swapped))
}

func swapHint(p Position, swapped bool) string {
	if !swapped {
		return ""
	}
	return "; the latitude goes first: did you mean " + Position{p.Lon, p.Lat}.String()
}

// Unwrap returns ErrInvalidQuery.
func (e *FarError) Unwrap() error { return ErrInvalidQuery }
