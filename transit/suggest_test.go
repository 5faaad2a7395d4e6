package transit_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func suggested(t *testing.T, network *transit.Network, text string) string {
	t.Helper()
	list, err := network.Suggest(text, 3)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range list {
		got = append(got, strings.TrimSpace(fmt.Sprint(s.Place.ID, " ", s.Place.Name, " ", s.Hint)))
	}
	return strings.Join(got, "; ")
}

func TestSuggestionsArePlacesWithTheBusierFirst(t *testing.T) {
	network := open(t, networktest.Parse(t, parish+`
		trip more line=2 c3@10:00 m1@10:10
		stop pole name="Hosp. S. João" code=40417 at=48.4,2
		stop 40417x name=Other at=48.5,2`).Write(t))
	for text, want := range map[string]string{
		"chur":               `c3 Church near "Quay", served by 2; @c1 Church near "School", served by 1`,
		"saint johns square": "@m1 St John's Sq.",
		"40417":              "pole Hosp. S. João; 40417x Other",
		"":                   "",
	} {
		if got := suggested(t, network, text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"40417", "Hospital São João"} {
		place, err := network.Resolve(text)
		if known, _ := network.Knows(text); err != nil || !known || place.ID != "pole" {
			t.Errorf("%q is %+v, %v; known: %t", text, place, err, known)
		}
	}
	for _, count := range []int{0, transit.MaxSuggestions + 1} {
		if _, err := network.Suggest("church", count); !errors.Is(err, transit.ErrInvalidQuery) {
			t.Errorf("%d places: got %v", count, err)
		}
	}
}

func TestStreetsAreFoundByName(t *testing.T) {
	network := open(t, demoArtifact())
	if got, want := suggested(t, network, "moulin"), "moulin Vieux Moulin; Rue du Moulin"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, text := range []string{"boulevard des remparts", "Bd des Remparts"} {
		place, err := network.Resolve(text)
		if err != nil || place.ID != "" || place.Street != "Boulevard des Remparts" {
			t.Fatalf("%q is %+v, %v", text, place, err)
		}
		if street, _, err := network.StreetAt(place.Position); err != nil || street.Position.Distance(place.Position) > 1 {
			t.Errorf("%q is not on a street: the nearest is %+v, %v", text, street, err)
		}
	}
}
