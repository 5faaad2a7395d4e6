package cache

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t *testing.T, c *Cache, name string, input int) Entry[string, []int] {
	t.Helper()
	e := At[string, []int](c, name, input)
	must(t, e.Put(t.Context(), "summary", &[]int{input, 2, 3}))
	return e
}

func TestRoundTrip(t *testing.T) {
	dir := t.TempDir()
	put(t, New(dir), "snap", 1)
	e := At[string, []int](New(dir), "snap", 1)
	summary, err := e.Summary(t.Context())
	must(t, err)
	value, err := e.Value(t.Context())
	if err != nil || summary != "summary" || !slices.Equal(*value, []int{1, 2, 3}) {
		t.Errorf("got %q, %v, %v", summary, value, err)
	}
	if _, err := At[string, []int](New(dir), "snap", 2).Summary(t.Context()); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("another input: got %v, want no entry", err)
	}
}

func TestKeysTellInputsApart(t *testing.T) {
	if Key("ab", "c") == Key("a", "bc") || Key(1) == Key("1") {
		t.Error("different inputs have one key")
	}
	before := func() string {
		type value struct{ Inner []struct{ A int } }
		return At[string, value](New(""), "snap").key
	}
	type value struct{ Inner []struct{ A, B int } }
	if before() == At[string, value](New(""), "snap").key {
		t.Error("a new field does not change the key")
	}
}

func TestAnyDamageIsFoundAndRemoved(t *testing.T) {
	c := New(t.TempDir())
	other, err := os.ReadFile(put(t, c, "snap", 2).path)
	must(t, err)
	e := put(t, c, "snap", 1)
	whole, err := os.ReadFile(e.path)
	must(t, err)
	damaged := [][]byte{other, append(slices.Clone(whole), 0)}
	for i := range whole {
		flipped := slices.Clone(whole)
		flipped[i] ^= 1 << (i % 8)
		damaged = append(damaged, flipped, whole[:i])
	}
	for _, content := range damaged {
		must(t, os.WriteFile(e.path, content, 0o666))
		_, first := e.Summary(t.Context())
		_, second := e.Summary(t.Context())
		if !errors.Is(first, ErrDamaged) || !errors.Is(second, fs.ErrNotExist) {
			t.Fatalf("% x: got %v, then %v", content, first, second)
		}
	}
}

func TestCancellingIsNotDamage(t *testing.T) {
	e := put(t, New(t.TempDir()), "snap", 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := e.Summary(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
	_, err := e.Summary(t.Context())
	must(t, err)
}

func TestOldEntriesAreRemoved(t *testing.T) {
	dir := t.TempDir()
	var paths []string
	for night := range 4 {
		paths = append(paths, put(t, New(dir), "hubs", night).path)
		must(t, os.Chtimes(paths[night], time.Time{}, time.Unix(int64(1000+night), 0)))
	}
	c := New(dir)
	if got := c.paths(""); len(got) != 2 || !slices.Contains(got, paths[2]) || !slices.Contains(got, paths[3]) {
		t.Errorf("after four failed builds there are %q, want the last two", got)
	}
	_, err := At[string, []int](c, "hubs", 2).Summary(t.Context())
	must(t, err)
	snap := put(t, c, "snap", 0)
	must(t, c.Prune())
	if got, want := c.paths(""), []string{paths[2], snap.path}; !slices.Equal(got, want) {
		t.Errorf("after pruning there are %q, want %q", got, want)
	}
}
