package model

// maxExamples keeps a feed with a million bad rows from filling the report.
const maxExamples = 10

// Example names one piece of input. Fields that do not apply are empty.
type Example struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	ID     string `json:"id,omitempty"`
	Reason string `json:"reason,omitempty"`
	Keep   bool   `json:"-"` // it is named however many examples there are already
}

// Note counts one kind of input that was dropped, repaired or not enforced.
type Note struct {
	Kind     string    `json:"kind"` // a stable name in snake_case, listed in the docs
	Count    int       `json:"count"`
	Examples []Example `json:"examples"`
}

// Notes is what a stage has to say about its input, in order of first occurrence.
type Notes []Note

// Add counts one more case of a kind, and keeps the first few as examples.
func (n *Notes) Add(kind string, example Example) {
	n.Merge(Notes{{Kind: kind, Count: 1, Examples: []Example{example}}})
}

// Merge adds the counts and examples of other.
func (n *Notes) Merge(other Notes) {
	for _, from := range other {
		note := n.find(from.Kind)
		if note == nil {
			*n = append(*n, Note{Kind: from.Kind})
			note = &(*n)[len(*n)-1]
		}
		note.Count += from.Count
		for _, example := range from.Examples {
			if example.Keep || len(note.Examples) < maxExamples {
				note.Examples = append(note.Examples, example)
			}
		}
	}
}

// Count returns how often a kind has occurred.
func (n *Notes) Count(kind string) int {
	if note := n.find(kind); note != nil {
		return note.Count
	}
	return 0
}

func (n *Notes) find(kind string) *Note {
	for i := range *n {
		if (*n)[i].Kind == kind {
			return &(*n)[i]
		}
	}
	return nil
}
