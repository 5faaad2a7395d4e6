package render

import (
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/transit"
)

func TestBranchesOfOneNameAreNamedOnce(t *testing.T) {
	lines := []transit.Line{{ID: "north", ShortName: "7"}, {ID: "south", ShortName: "7"}, {ID: "14"}}
	got, err := Stops{Stops: []Stop{{transit.Place{ID: "A"}, lines}}}.Render(Text)
	if err != nil || !strings.HasSuffix(string(got), "  7, 14\n") {
		t.Errorf("got %v and\n%s", err, got)
	}
}
