package format_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/envelope"
	"github.com/hubwalk/hubwalk/internal/build/verify"
	"github.com/hubwalk/hubwalk/transit"
)

// FuzzOpen replaces part of a section and repairs the checksums, so that the damage reaches the decoder
// and the searches. They may refuse it or give wrong answers, but must not panic or hang.
func FuzzOpen(f *testing.F) {
	file, dir := readFile(f, golden3Path), f.TempDir()
	contents, err := envelope.Read(file)
	if err != nil {
		f.Fatal(err)
	}
	for i := range contents.Sections {
		f.Add(uint8(i), uint16(4), uint8(1), []byte{1})
		f.Add(uint8(i), uint16(0), uint8(4), []byte{0xff, 0xff, 0xff, 0x7f})
		f.Add(uint8(i), uint16(0), uint8(8), []byte{})
	}
	f.Fuzz(func(t *testing.T, section uint8, offset uint16, removed uint8, inserted []byte) {
		save(t, dir, edit(t, file, func(sections []envelope.Section) []envelope.Section {
			s := &sections[int(section)%len(sections)]
			start := int(offset) % (len(s.Data) + 1)
			s.Data = slices.Concat(s.Data[:start], inserted, s.Data[min(start+int(removed), len(s.Data)):])
			return sections
		}))
		network, err := transit.Open(dir)
		if err != nil {
			return
		}
		_, inconsistent := verify.Artifact(t.Context(), dir, 1)
		for _, err := range askEverything(t, network) {
			if err != nil && !errors.Is(err, transit.ErrCorrupt) && !errors.Is(err, transit.ErrInvalidQuery) {
				t.Errorf("an error of no known kind: %v (verify says %v)", err, inconsistent)
			}
		}
		if err := network.Close(); err != nil {
			t.Fatal(err)
		}
	})
}

func askEverything(t *testing.T, network *transit.Network) (errs []error) {
	places, err := network.Stops("")
	errs = append(errs, err)
	for _, traveller := range network.Travellers() {
		errs = append(errs, askAs(t, network, traveller, places)...)
	}
	return errs
}

func askAs(t *testing.T, network *transit.Network, traveller transit.Traveller, places []transit.Place) (errs []error) {
	options := transit.DefaultOptions()
	options.ChangeTime, options.Traveller = 0, traveller
	q := transit.Query{From: transit.Place{ID: "G"}, At: network.Info().Start.Add(31 * time.Hour), Range: 3 * time.Hour, Options: &options}
	_, err := network.Areas(t.Context(), q, []time.Duration{10 * time.Minute})
	errs = append(errs, err)
	if targets, err := network.Targets(places); err == nil {
		_, err = targets.Arrivals(t.Context(), q)
		errs = append(errs, err)
	}
	for _, q.Algorithm = range []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.ProfileRaptor, transit.ProfileCSA} {
		for _, options.Walking = range []transit.Walking{transit.Unrestricted, transit.Restricted} {
			for _, q.To = range []transit.Place{{ID: "K"}, transit.Point(48.021, 2.003)} {
				q.ArriveBy = false
				_, forward := network.Search(t.Context(), q)
				q.ArriveBy = true
				_, backward := network.Search(t.Context(), q)
				errs = append(errs, forward, backward)
			}
		}
	}
	return errs
}
