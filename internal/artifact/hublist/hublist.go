// Package hublist holds the paper's inverse hub lists, the stops that each hub serves, in a form that
// vector instructions can scan. Stops are numbered so that neighbours are close, and neighbours share
// most of their hubs, so a hub's list falls into well-filled blocks of consecutive stops.
package hublist

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// Lanes is the number of stops in a block.
	Lanes = 16
	// Absent is the Extra of a stop that the hub does not serve.
	Absent = -1
)

// Block gives the walking times between one hub and the stops First to First+Lanes-1.
type Block struct {
	Time  model.Seconds // to the nearest of them
	First model.StopID  // a multiple of Lanes
	Extra [Lanes]int16  // what each stop adds to Time, or Absent
}

// Entry is one stop of a hub's list.
type Entry struct {
	Stop model.StopID
	Time model.Seconds
}

// Padded rounds a number of stops up to whole blocks.
func Padded(stops int) int { return (stops + Lanes - 1) / Lanes * Lanes }

// Append adds the blocks of one list to dst, in order of time. It reorders entries.
func Append(dst []Block, entries []Entry) []Block {
	slices.SortFunc(entries, func(a, b Entry) int {
		if a.Stop/Lanes != b.Stop/Lanes {
			return cmp.Compare(a.Stop, b.Stop)
		}
		return cmp.Compare(a.Time, b.Time)
	})
	start := len(dst)
	for _, e := range entries {
		first, last := e.Stop/Lanes*Lanes, len(dst)-1
		if last < start || dst[last].First != first || e.Time-dst[last].Time > math.MaxInt16 {
			dst, last = append(dst, empty(first, e.Time)), last+1
		}
		dst[last].Extra[e.Stop%Lanes] = int16(e.Time - dst[last].Time)
	}
	sortBlocks(dst[start:])
	return dst
}

// AppendRetimed adds the blocks of a list to dst, with each time changed by a function that never falls.
func AppendRetimed(dst, list []Block, retime func(model.Seconds) model.Seconds) []Block {
	start := len(dst)
	for i := range list {
		b, own := &list[i], len(dst)
		dst = append(dst, empty(b.First, retime(b.Time)))
		for e := range Entries(list[i : i+1]) {
			time, to := retime(e.Time), own
			if time-dst[own].Time > math.MaxInt16 {
				dst, to = append(dst, empty(b.First, time)), len(dst)
			}
			dst[to].Extra[e.Stop%Lanes] = int16(time - dst[to].Time)
		}
	}
	sortBlocks(dst[start:])
	return dst
}

func sortBlocks(list []Block) {
	slices.SortFunc(list, func(a, b Block) int { return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.First, b.First)) })
}

func empty(first model.StopID, time model.Seconds) Block {
	b := Block{Time: time, First: first}
	for lane := range b.Extra {
		b.Extra[lane] = Absent
	}
	return b
}

// Entries yields the stops of a list, block by block.
func Entries(list []Block) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for i := range list {
			b := &list[i]
			for lane, extra := range &b.Extra {
				if extra > Absent && !yield(Entry{b.First + model.StopID(lane), b.Time + model.Seconds(extra)}) {
					return
				}
			}
		}
	}
}

// Within yields the stops of a block that are nearer than bound.
func (b *Block) Within(bound model.Seconds) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for lanes := b.lanesBelow(bound - b.Time); lanes != 0; lanes &= lanes - 1 {
			bit := bits.TrailingZeros64(lanes)
			lane := (bit>>4 | bit<<2) % Lanes
			if !yield(Entry{b.First + model.StopID(lane), b.Time + model.Seconds(b.Extra[lane])}) {
				return
			}
		}
	}
}

// lanesBelow compares four lanes to a word. Lane 4*w+i answers in bit 16*i+w.
func (b *Block) lanesBelow(room model.Seconds) uint64 {
	const each, signs = 0x0001_0001_0001_0001, 0x8000_8000_8000_8000
	limit := uint64(min(max(room, 0), 1<<15)+(1<<15-1)) * each
	below := func(w int) uint64 {
		e := b.Extra[4*w : 4*w+4]
		word := uint64(uint16(e[0])) | uint64(uint16(e[1]))<<16 | uint64(uint16(e[2]))<<32 | uint64(uint16(e[3]))<<48
		return (limit - word&^signs) &^ word & signs >> (15 - w)
	}
	return below(0) | below(1) | below(2) | below(3)
}
