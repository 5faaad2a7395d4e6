package cache

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"reflect"
	"unsafe"
)

// Outputs are mostly huge arrays of numbers, which encoding/gob would convert one by one, hold twice in memory,
// and repeat wherever slices are shared. This codec writes them as they lie in memory, so what it writes is
// good only for the same types on the same kind of processor. Both are in an entry's key.
//
// A string is its length and its bytes. A pointer is 0, or 1 and its target. A slice is 0 for nil,
// 2n+1 before its n items, or 2i+2 if it is the i-th slice again. All these numbers are uvarints.

// codecVersion is part of every key. Raise it with any change to the above.
const codecVersion = 1

// flatTypes remembers which types hold nothing but numbers.
type flatTypes map[reflect.Type]bool

func (known flatTypes) has(t reflect.Type) bool {
	switch kind := t.Kind(); kind {
	case reflect.Array:
		return known.has(t.Elem())
	case reflect.Struct:
		flat, ok := known[t]
		if !ok {
			flat = true
			for i := range t.NumField() {
				flat = flat && known.has(t.Field(i).Type)
			}
			known[t] = flat
		}
		return flat
	default:
		return reflect.Bool <= kind && kind <= reflect.Float64
	}
}

// memory returns the bytes of n values of a flat type, of which the first is at pointer.
func memory(pointer reflect.Value, n int) []byte {
	return unsafe.Slice((*byte)(pointer.UnsafePointer()), n*int(pointer.Type().Elem().Size()))
}

type sliceID struct {
	first  unsafe.Pointer
	length int
	kind   reflect.Type
}

// encoder leaves failures to write to the Flush of its writer.
type encoder struct {
	w      *bufio.Writer
	flat   flatTypes
	slices map[sliceID]int
	err    error
}

// encode writes what each pointer points to.
func encode(w io.Writer, pointers ...any) error {
	e := encoder{w: bufio.NewWriter(w), flat: flatTypes{}, slices: map[sliceID]int{}}
	for _, pointer := range pointers {
		e.value(reflect.ValueOf(pointer).Elem())
	}
	return errors.Join(e.err, e.w.Flush())
}

func (e *encoder) bytes(b []byte) { _, _ = e.w.Write(b) }

func (e *encoder) number(n int) { e.bytes(binary.AppendUvarint(e.w.AvailableBuffer(), uint64(n))) }

func (e *encoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case !v.CanSet():
		e.err = fmt.Errorf("an unexported %v cannot be stored", v.Type())
	case e.flat.has(v.Type()):
		e.bytes(memory(v.Addr(), 1))
	case kind == reflect.String:
		e.number(v.Len())
		e.bytes(append(e.w.AvailableBuffer(), v.String()...))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			e.value(v.Field(i))
		}
	case kind != reflect.Pointer && kind != reflect.Slice:
		e.err = fmt.Errorf("a %v cannot be stored", v.Type())
	case v.IsNil():
		e.number(0)
	case kind == reflect.Pointer:
		e.number(1)
		e.value(v.Elem())
	default:
		e.slice(v)
	}
}

func (e *encoder) slice(v reflect.Value) {
	id := sliceID{v.UnsafePointer(), v.Len(), v.Type()}
	if i, ok := e.slices[id]; ok {
		e.number(2*i + 2)
		return
	}
	e.slices[id] = len(e.slices)
	e.number(2*v.Len() + 1)
	if e.flat.has(v.Type().Elem()) {
		e.bytes(memory(v, v.Len()))
		return
	}
	for i := range v.Len() {
		e.value(v.Index(i))
	}
}

// decoder keeps its first failure, and reads only zeros after it.
type decoder struct {
	r      *bufio.Reader
	flat   flatTypes
	slices []reflect.Value
	err    error
}

// decode fills zero values from bytes that have passed their checksum.
func decode(r io.Reader, pointers ...any) error {
	d := decoder{r: bufio.NewReaderSize(r, 64<<10), flat: flatTypes{}}
	for _, pointer := range pointers {
		d.value(reflect.ValueOf(pointer).Elem())
	}
	return d.err
}

func (d *decoder) bytes(b []byte) {
	if d.err == nil {
		_, d.err = io.ReadFull(d.r, b)
	}
}

func (d *decoder) number() int {
	if d.err != nil {
		return 0
	}
	n, err := binary.ReadUvarint(d.r)
	if d.err = err; err != nil {
		return 0
	}
	return int(n)
}

func (d *decoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case d.flat.has(v.Type()):
		d.bytes(memory(v.Addr(), 1))
	case kind == reflect.String:
		text := make([]byte, d.number())
		d.bytes(text)
		v.SetString(string(text))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			d.value(v.Field(i))
		}
	default:
		switch n := d.number(); {
		case n == 0:
		case kind == reflect.Pointer:
			v.Set(reflect.New(v.Type().Elem()))
			d.value(v.Elem())
		case n%2 == 0:
			v.Set(d.slices[n/2-1])
		default:
			d.slice(v, n/2)
		}
	}
}

func (d *decoder) slice(v reflect.Value, length int) {
	v.Set(reflect.MakeSlice(v.Type(), length, length))
	d.slices = append(d.slices, v)
	if d.flat.has(v.Type().Elem()) {
		d.bytes(memory(v, length))
		return
	}
	for i := range length {
		d.value(v.Index(i))
	}
}
