package transit

import (
	"slices"
	"sync"
)

// A cache keeps what was last used, up to so many values and so many bytes. The latest stays whatever its size.
const (
	keptValues = 32
	keptBytes  = 256 << 20
)

// cache holds what requests derive from an artifact: the views of filters, and the labels for other walking speeds.
// Its zero value is ready for use.
type cache[K comparable, V interface{ size() int }] struct {
	mutex  sync.Mutex
	recent []*cached[K, V] // the latest first
}

type cached[K comparable, V any] struct {
	key    K
	derive func() (V, error)
	size   int // 0 until it is derived
}

// get returns the value of a key. Searches that want the same one wait for the first to derive it.
func (c *cache[K, V]) get(key K, derive func() (V, error)) (V, error) {
	entry := c.recall(key, derive)
	value, err := entry.derive()
	if err != nil {
		c.forget(entry)
		return value, err
	}
	c.trim(entry, value.size())
	return value, nil
}

// recall returns the entry of a key, which may be new, and makes it the latest.
func (c *cache[K, V]) recall(key K, derive func() (V, error)) *cached[K, V] {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	i := slices.IndexFunc(c.recent, func(known *cached[K, V]) bool { return known.key == key })
	if i < 0 {
		i, c.recent = len(c.recent), append(c.recent, &cached[K, V]{key: key, derive: sync.OnceValues(derive)})
	}
	entry := c.recent[i]
	copy(c.recent[1:], c.recent[:i])
	c.recent[0] = entry
	return entry
}

func (c *cache[K, V]) forget(entry *cached[K, V]) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.recent = slices.DeleteFunc(c.recent, func(known *cached[K, V]) bool { return known == entry })
}

// trim notes the size of an entry, and drops the oldest ones that are past the limits.
func (c *cache[K, V]) trim(entry *cached[K, V], size int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	entry.size = size
	total := 0
	for i, known := range c.recent {
		total += known.size
		if i > 0 && (i == keptValues || total > keptBytes) {
			c.recent = slices.Delete(c.recent, i, len(c.recent))
			return
		}
	}
}
