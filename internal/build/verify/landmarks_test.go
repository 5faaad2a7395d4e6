package verify

import (
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestLandmarksThatPromiseTooMuchAreFound(t *testing.T) {
	const town = "network radius=0\ntrip t A@8:00 B@8:10\ntrip back B@8:20 A@8:30\nwalk A B "
	for step, rest := range map[string]string{"ride": "900\ntrip u A@9:00 B@9:01", "walk": "60", "stated change": "900\nrule A B 60"} {
		n, without := networktest.Parse(t, town+rest).Index(t), networktest.Parse(t, town+"900").Index(t)
		if err := landmarks(n); err != nil {
			t.Fatal(err)
		}
		n.Landmarks = without.Landmarks
		if _, err := Network(t.Context(), n, 1); err == nil || !strings.Contains(err.Error(), "a "+step+" at stop") {
			t.Errorf("got %v, want a %s that is too fast", err, step)
		}
	}
}
