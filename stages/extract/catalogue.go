package extract

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

const (
	// maxListed keeps every node, with the copies made of barriers, within a model.NodeID.
	maxListed = 1 << 29
	// Small files may list freeListed objects and references, plus listedPerByte for each of their bytes.
	// Real extracts have under one a byte.
	freeListed, listedPerByte = 1 << 22, 32
)

// catalogue lists the ways or the relations that are needed, each with the ids that it refers to.
type catalogue struct {
	entries []entry
	refs    []int64
	points  []geo.Point // one per ref, if any file keeps locations on its ways

	room   int64  // for more entries and refs
	refuse func() // ends the pass

	// An object that is not needed may be a later version of one that is. That takes an id to come twice,
	// which it cannot as long as the ids ascend. If they do not, a second pass lists every copy of the contested ids.
	objects   int
	lastID    int64
	unordered bool
	contested idSet
}

type entry struct {
	id         int64
	version    int32
	file       fileID
	traits     model.WayTraits
	details    model.WayDetails
	square     bool   // a closed way, whose inside is walked
	start, end uint32 // in refs
}

func (e entry) needed() bool { return e.start < e.end }

// list returns the newest version of each needed object, in order of id. visit returns what fills a catalogue.
func (r *reader) list(ctx context.Context, object string, visit func(*catalogue) osmfile.Visitor) (*catalogue, error) {
	c := new(catalogue)
	err := r.fill(ctx, c, object, visit(c))
	if err == nil && c.unordered && len(c.entries) > 0 {
		c = &catalogue{contested: c.ids()}
		err = r.fill(ctx, c, object, visit(c))
	}
	if err != nil {
		return nil, err
	}
	r.finished++
	r.settle(c, object)
	return c, nil
}

// fill runs one pass, which ends as soon as the catalogue is too long.
func (r *reader) fill(ctx context.Context, c *catalogue, object string, visitor osmfile.Visitor) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	limit := min(freeListed+listedPerByte*r.size, maxListed)
	c.room, c.refuse = limit, cancel
	err := r.scan(ctx, visitor)
	if c.room < 0 {
		return r.ofAll(fmt.Errorf("the %ss and what they refer to are more than the limit of %d for a file of this size", object, limit))
	}
	return err
}

// fits takes room for one more entry or ref.
func (c *catalogue) fits() bool {
	if c.room--; c.room == -1 {
		c.refuse()
	}
	return c.room >= 0
}

// refer adds an id to the next entry.
func (c *catalogue) refer(id int64) {
	if !c.fits() {
		return
	}
	if len(c.refs) == cap(c.refs) {
		c.refs = slices.Grow(c.refs, len(c.refs)) // append grows by a quarter, which copies each id five times
	}
	c.refs = append(c.refs, id)
}

// add ends an object, needed or not. It is needed if it has referred to anything.
func (c *catalogue) add(e entry) {
	c.unordered = c.unordered || c.objects > 0 && e.id <= c.lastID
	c.objects, c.lastID = c.objects+1, e.id
	e.end = uint32(len(c.refs))
	if n := len(c.entries); n > 0 {
		e.start = c.entries[n-1].end
	}
	if (e.needed() || c.contested.has(e.id)) && c.fits() {
		c.entries = append(c.entries, e)
	}
}

func (c *catalogue) refsOf(e entry) []int64 { return c.refs[e.start:e.end] }

func (c *catalogue) ids() idSet {
	ids := make([]int64, len(c.entries))
	for i, e := range c.entries {
		ids[i] = e.id
	}
	slices.Sort(ids)
	return idSet{ids: slices.Compact(ids)}
}

// find returns the place of an id in a settled catalogue.
func (c *catalogue) find(id int64) (int, bool) {
	return slices.BinarySearchFunc(c.entries, id, func(e entry, id int64) int { return cmp.Compare(e.id, id) })
}

// settle sorts the entries, and drops those that a later copy replaces.
func (r *reader) settle(c *catalogue, object string) {
	// Within one version the entries stay in the order in which they were read, which is that of their refs.
	slices.SortFunc(c.entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.id, b.id), cmp.Compare(a.version, b.version), cmp.Compare(a.file, b.file), cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	kept := c.entries[:0]
	for i, last := 0, 0; i < len(c.entries); i++ {
		e := c.entries[i]
		for last = max(last, i); last+1 < len(c.entries) && c.entries[last+1].id == e.id; {
			last++
		}
		repeated := i < last && c.entries[i+1].file == e.file
		if repeated {
			r.noteRepeated(e.file, object, e.id)
		}
		if e.needed() && (i == last || !repeated && c.isOtherPart(e, c.entries[last])) {
			kept = append(kept, e)
		}
	}
	c.entries = kept
}

// isOtherPart reports whether two files hold different parts of one version of an object.
// Some tools that cut extracts drop the references that lead outside.
func (c *catalogue) isOtherPart(e, newest entry) bool {
	return newest.needed() && e.version == newest.version && !slices.Equal(c.refsOf(e), c.refsOf(newest))
}
