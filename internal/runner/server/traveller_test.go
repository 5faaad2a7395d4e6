package server

import (
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func onFootAlone(t *testing.T) []byte {
	t.Helper()
	file, err := os.ReadFile(networktest.Parse(t, "trip t1 A@8:00 B@8:20").Write(t))
	must(t, err)
	return file
}

func TestTravellersAreThoseOfTheArtifact(t *testing.T) {
	f := serve(t, nil)
	f.expect("/v1/info", http.StatusOK, `"travellers":["foot","wheelchair"]`)
	f.expect(trip+"&traveller=wheelchair", http.StatusOK, `"wheelchair":"unknown"`)
	f.expect(trip+"&traveller=horse", http.StatusBadRequest, "foot wheelchair")
	f.publish(onFootAlone(t))
	f.awaitArrival(20)
	f.expect("/v1/info", http.StatusOK, `"travellers":["foot"]`)
	f.expect(trip+"&traveller=wheelchair", http.StatusBadRequest, "prep build --traveller wheelchair")
}

func TestAnArtifactThatCannotServeTheDefaultsIsRefused(t *testing.T) {
	f := serve(t, func(c *Config) { c.Rules.Traveller = transit.Wheelchair })
	f.publish(onFootAlone(t))
	f.await("the refusal", func() bool { return strings.Contains(f.log.String(), "prep build --traveller wheelchair") })
	if r := f.get(trip); !r.arrivesAt(10) || !r.is(http.StatusOK, `"wheelchair"`) {
		t.Errorf("got %d %s", r.status, r.body)
	}
}
