package transit

import (
	"slices"
	"sync"

	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// A snapshot keeps the views that were last used, up to so many and so many bytes. The latest stays whatever its size.
const (
	keptViews     = 32
	keptViewBytes = 256 << 20
)

type viewKey struct {
	filter filter
	during view.Period
}

// viewCache holds the views of one snapshot. Its zero value is ready for use.
type viewCache struct {
	mutex  sync.Mutex
	recent []*cachedView // the latest first
}

type cachedView struct {
	key    viewKey
	derive func() (timetable, error)
	size   int // 0 until it is derived
}

// get returns the view of a key. Searches that want the same one wait for the first to derive it.
func (c *viewCache) get(key viewKey, derive func() (timetable, error)) (timetable, error) {
	entry := c.recall(key, derive)
	t, err := entry.derive()
	if err != nil {
		c.forget(entry)
		return timetable{}, err
	}
	c.trim(entry, t.view.Size())
	return t, nil
}

// recall returns the entry of a key, which may be new, and makes it the latest.
func (c *viewCache) recall(key viewKey, derive func() (timetable, error)) *cachedView {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	i := slices.IndexFunc(c.recent, func(known *cachedView) bool { return known.key == key })
	if i < 0 {
		i, c.recent = len(c.recent), append(c.recent, &cachedView{key: key, derive: sync.OnceValues(derive)})
	}
	entry := c.recent[i]
	copy(c.recent[1:], c.recent[:i])
	c.recent[0] = entry
	return entry
}

func (c *viewCache) forget(entry *cachedView) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.recent = slices.DeleteFunc(c.recent, func(known *cachedView) bool { return known == entry })
}

// trim notes the size of an entry, and drops the oldest ones that are past the limits.
func (c *viewCache) trim(entry *cachedView, size int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	entry.size = size
	total := 0
	for i, known := range c.recent {
		total += known.size
		if i > 0 && (i == keptViews || total > keptViewBytes) {
			c.recent = slices.Delete(c.recent, i, len(c.recent))
			return
		}
	}
}
