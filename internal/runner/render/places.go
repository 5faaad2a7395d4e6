package render

import (
	"github.com/hubwalk/hubwalk/transit"
)

// Suggestion is a place that a text may mean, as JSON shows it.
type Suggestion struct {
	Place
	Hint  string  `json:"hint,omitempty"`
	Lines []*line `json:"lines,omitempty"`
}

func suggestionOf(s transit.Suggestion) Suggestion {
	out := Suggestion{placeOf(s.Place), s.Hint, each(s.Lines, lineOf)}
	if s.Place.ID == "" {
		out.Kind, out.Street = "street", ""
	}
	return out
}

// Suggestions returns those of an error.
func Suggestions(e *transit.PlaceError) []Suggestion {
	list := each(e.Suggestions, func(p transit.Place) Suggestion { return suggestionOf(transit.Suggestion{Place: p}) })
	for i, hint := range e.Hints {
		list[i].Hint = hint
	}
	return list
}

// Suggested is the places and the streets that a text may mean.
type Suggested []transit.Suggestion

// Render writes the list as JSON or text.
func (l Suggested) Render(format Format) ([]byte, error) {
	if format == JSON {
		return Marshal(map[string]any{"places": each(l, suggestionOf)})
	}
	if len(l) == 0 {
		return []byte("No stop, station or street matches.\n"), nil
	}
	rows := [][]string{{"PLACE", "NAME", "KIND", "HINT", "LINES"}}
	for _, s := range l {
		typed := s.Place.ID
		if typed == "" {
			typed = s.Place.Position.String()
		}
		rows = append(rows, []string{typed, s.Place.Name, suggestionOf(s).Kind, s.Hint, Stop{Lines: s.Lines}.lineNames()})
	}
	return columns(rows)
}
