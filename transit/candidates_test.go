package transit_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func TestCandidatesPreferNoSpelling(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		stop a1 name="STA. LUZIA" at=48.0000,2
		stop a2 name="STA. LUZIA" at=48.0001,2
		stop b name="STA.LUZIA" at=48.1,2
		stop mill name=Windmill at=48.001,2
		stop q name=Quay at=48.101,2
		stop s name="Quay South" at=48.2,2
		trip t line=1 a1@8:00 a2@8:01 mill@8:05 b@8:10 q@8:20 s@8:30`).Write(t))
	for _, c := range []struct {
		text  string
		count int
		want  string
	}{
		{"STA. LUZIA", 5, "@a1 true Windmill; b true Quay"},
		{"STA. LUZIA", 1, "@a1 true Windmill"},
		{"luzia", 5, "@a1 false Windmill; b false Quay"},
		{"@a2", 1, "@a1 true Windmill"},
		{"b", 1, "b true Quay"},
		{" quay ", 5, "q true; s false"},
		{"zzzzzzzz", 5, ""},
	} {
		found, err := network.Candidates(c.text, c.count)
		var got []string
		for _, f := range found {
			got = append(got, strings.TrimSpace(fmt.Sprintln(f.Place.ID, f.Exact, f.Neighbour)))
		}
		if err != nil || strings.Join(got, "; ") != c.want {
			t.Errorf("%q: got %q, %v, want %q", c.text, got, err, c.want)
		}
	}
	if _, err := network.Candidates("quay", 0); !errors.Is(err, transit.ErrInvalidQuery) {
		t.Errorf("a count of 0 gives %v", err)
	}
}
