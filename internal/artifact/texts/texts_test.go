package texts

import (
	"fmt"
	"strings"
	"testing"
)

func TestRoundTrip(t *testing.T) {
	want := []string{"", "Gare de l'Est", "\x00\xff", strings.Repeat("long ", 1000)}
	for i := range 3 * perBlock {
		want = append(want, fmt.Sprint("stop ", i))
	}
	table, err := Pack(want)
	if err != nil || !table.Valid(Blocks(len(want))) {
		t.Fatalf("%d blocks, %v", table.Len(), err)
	}
	r := NewReader(&table)
	for i := range want {
		if got, err := r.At(i); got != want[i] || err != nil {
			t.Fatalf("string %d is %q, %v; want %q", i, got, err, want[i])
		}
	}
	if _, err := r.At(len(want)); err == nil {
		t.Error("a string past the end was read")
	}
}

func TestLimitAndDamage(t *testing.T) {
	if _, err := Pack([]string{strings.Repeat("x", maxBlock)}); err == nil || !strings.Contains(err.Error(), "limit of 8 MiB") {
		t.Errorf("an oversized block gives %v", err)
	}
	var table Table
	table.Add([]byte("not zstd")...)
	if _, err := NewReader(&table).At(0); err == nil {
		t.Error("a damaged block was read")
	}
}
