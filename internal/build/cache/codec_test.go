package cache

import (
	"bytes"
	"io"
	"reflect"
	"testing"

	"pgregory.net/rapid"
)

type (
	padded struct {
		A int8
		B float64
		C [3]bool
	}
	item struct {
		Name    string
		Flat    padded
		Numbers []int16
	}
	everything struct {
		Items []item
		Flats []padded
		Texts [][]string
		Next  *item
	}
)

func TestCodecRoundTrip(t *testing.T) {
	for seed := range 200 {
		want := rapid.Make[everything]().Example(seed)
		var b bytes.Buffer
		must(t, encode(&b, &want))
		var got everything
		if err := decode(bytes.NewReader(b.Bytes()), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v, %v; want %+v", seed, got, err, want)
		}
		if decode(bytes.NewReader(b.Bytes()[:b.Len()/2]), new(everything)) == nil {
			t.Fatalf("seed %d: half the bytes decode", seed)
		}
	}
}

func TestSharedSlicesStayShared(t *testing.T) {
	numbers := []int{1, 2, 3}
	want := [][]int{numbers, numbers[:2], nil, {}, numbers, numbers[1:]}
	var b bytes.Buffer
	var got [][]int
	must(t, encode(&b, &want))
	must(t, decode(&b, &got))
	if !reflect.DeepEqual(got, want) || &got[0][0] != &got[4][0] {
		t.Errorf("got %v, want %v with its first and fifth lists in one place", got, want)
	}
}

func TestNothingIsDroppedInSilence(t *testing.T) {
	for _, value := range []any{&map[int]int{}, &struct{ hidden string }{"a"}, &[]any{1}} {
		if encode(io.Discard, value) == nil {
			t.Errorf("a %T is stored", value)
		}
	}
}
