package transit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func TestAreasPastTheirSizeAreRefused(t *testing.T) {
	// A comb of long slanting streets has an outline that turns at nearly every cell.
	comb := "stop A at=0,0\nstop B at=0,0.001\nwalk A B\ntrip t A@8:00 B@8:01\nnode a0 at=0.001,0\nwalk A a0\n"
	for i := range 70 {
		comb += fmt.Sprintf("node a%[2]d at=%[3]f,0\nnode b%[1]d at=%[4]f,0.3\nwalk a%[1]d a%[2]d\nwalk a%[1]d b%[1]d\n",
			i, i+1, 0.004*float64(i+1), 0.15+0.004*float64(i))
	}
	network := open(t, networktest.Parse(t, comb).Write(t))
	q := transit.Query{From: transit.Place{ID: "A"}, Algorithm: transit.Walk}
	if _, err := network.Areas(t.Context(), q, []time.Duration{24 * time.Hour}); err != nil {
		t.Errorf("one area: %v", err)
	}
	_, err := network.Areas(t.Context(), q, slices.Repeat([]time.Duration{24 * time.Hour}, transit.MaxAreas))
	if !errors.Is(err, transit.ErrInvalidQuery) || !strings.Contains(err.Error(), "limit of 2500000 points") {
		t.Errorf("%d areas: got %v", transit.MaxAreas, err)
	}
}
