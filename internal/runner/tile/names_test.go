package tile

import (
	"fmt"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestNamesLieOnTheLongestStraightStretches(t *testing.T) {
	for name, c := range map[string]struct {
		edges [][]pixel
		want  []segment
	}{
		"short edges in any order and direction, with a slight bend": {
			[][]pixel{{{40, 12}, {70, 10}}, {{100, 10}, {70, 10}}, {{40, 12}, {10, 10}}}, []segment{{pixel{100, 10}, pixel{10, 10}}},
		},
		"a corner, the longer side first": {
			[][]pixel{{{10, 10}, {60, 10}, {60, 200}}}, []segment{{pixel{60, 200}, pixel{60, 10}}, {pixel{60, 10}, pixel{10, 10}}},
		},
		"a gap":               {[][]pixel{{{10, 10}, {40, 10}}, {{45, 10}, {75, 10}}}, nil},
		"a small ring":        {[][]pixel{{{10, 10}, {40, 10}, {40, 40}, {10, 40}, {10, 10}}}, nil},
		"mostly off the tile": {[][]pixel{{{-900, 10}, {20, 10}}}, nil},
	} {
		if got := longestStraight(c.edges); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

// around returns the tile of a zoom that holds latitude 60.01 and longitude 0.01.
func around(zoom int) Tile { return Tile{zoom, 2048 << zoom >> 12, 1189 << zoom >> 12} }

func TestMinorStreetsAreNamedOnlyFromClose(t *testing.T) {
	const town = "stop A at=60.01,0.005\nstop B at=60.01,0.04\nstop C at=60.0101,0.04\nwalk A B\nwalk B C\ntrip t A@8:00 B@8:10"
	named, nameless := open(t, networktest.Parse(t, town).WithNames().Write(t)), open(t, networktest.Parse(t, town).Write(t))
	closeUp := Tile{13, 4096, 2378}
	got, err := Stretches(t.Context(), named, closeUp)
	if err != nil || len(got) != 1 || got[0].Name != "High Street" || got[0].Main || int(got[0].From.Distance(got[0].To)/100) != 19 {
		t.Errorf("from close there is %v, %v", got, err)
	}
	if got, err := Stretches(t.Context(), named, around(12)); err != nil || len(got) > 0 {
		t.Errorf("from afar there is %v, %v", got, err)
	}
	if got, err := Stretches(t.Context(), nameless, closeUp); err != nil || len(got) > 0 {
		t.Errorf("without names there is %v, %v", got, err)
	}
}

func TestTheMostImportantStationsAreNamed(t *testing.T) {
	network := networktest.Parse(t, `
		station S name=Central at=60.01,0.01
		stop P name=Platform station=S at=60.01,0.01
		stop A name=Forecourt at=60.01,0.0105
		stop B name=Quiet at=60.01,0.03
		stop G name=Lonely at=60,0.03
		stop C name=Busy at=60.01,0.05
		stop D name=Busy at=60.01,0.07
		stop E name=Elsewhere at=60.01,0.2
		stop F name=Unserved at=60,0.07
		trip train P@8:00 E@8:10
		trip one A@8:00 B@8:10 C@8:20 D@8:30 G@8:40
		trip two A@9:00 B@9:10 C@9:20 D@9:30
		trip three A@10:00 C@10:20`)
	network.Timetable.Lines[0].Type = 2
	stations, err := RankStations(open(t, network.Write(t)))
	if err != nil {
		t.Fatal(err)
	}
	for zoom, want := range map[int]string{12: "[S C B]", 5: "[E]"} {
		var ids []string
		for _, place := range stations.On(around(zoom)) {
			ids = append(ids, place.ID)
		}
		if fmt.Sprint(ids) != want {
			t.Errorf("zoom %d names %v, want %s", zoom, ids, want)
		}
	}
}
