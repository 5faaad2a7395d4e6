package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"reflect"
	"strings"
)

// Key hashes values by their Go syntax. They must hold no pointers, which would count by address.
func Key(values ...any) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%#v", values)
	return hex.EncodeToString(hash.Sum(nil))
}

// shapeOf spells out a type. It is part of every key, because an entry can be read only as the type that wrote it.
func shapeOf[T any]() string {
	var b strings.Builder
	seen := map[reflect.Type]bool{}
	var spell func(reflect.Type)
	spell = func(t reflect.Type) {
		fmt.Fprintf(&b, "%v %v;", t, t.Kind())
		if seen[t] {
			return
		}
		seen[t] = true
		switch t.Kind() {
		case reflect.Struct:
			for field := range t.Fields() {
				b.WriteString(field.Name + " ")
				spell(field.Type)
			}
		case reflect.Slice, reflect.Array, reflect.Pointer:
			spell(t.Elem())
		}
	}
	spell(reflect.TypeFor[T]())
	return b.String()
}
