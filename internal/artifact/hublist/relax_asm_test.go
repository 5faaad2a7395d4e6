//go:build (amd64 || arm64) && !purego

package hublist

import (
	"runtime"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// The portable code has Go's bounds checks. The assembly has only its own.
func TestRelaxWritesNothingOutsideTheArrivals(t *testing.T) {
	if runtime.GOARCH == "amd64" && !cpu.X86.HasAVX2 {
		t.Skip("this processor takes the portable path")
	}
	for _, c := range []struct {
		first model.StopID
		stops int
	}{{0, 0}, {0, Lanes - 1}, {1, Lanes}, {Lanes, Lanes}, {-Lanes, Lanes}} {
		memory := slices.Repeat([]model.Seconds{model.Never}, 3*Lanes)
		Relax(memory[Lanes:Lanes+c.stops], &model.Lists[Block]{Items: []Block{{First: c.first}}, Ends: []uint32{1}}, []Hub{{}}, model.Never)
		if slices.Min(memory) != model.Never {
			t.Errorf("a block from stop %d was written, with room for %d stops", c.first, c.stops)
		}
	}
}
