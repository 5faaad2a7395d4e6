// Command probe prints facts about the Go types of the tree that it is compiled in, one a line.
// The command promises copies it into a release, so it may use only what that has.
package main

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"reflect"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/transit"
)

// released are the structs that programs may compare and marshal. Add those of a new release once it is the latest.
var released = []any{
	transit.Area{}, transit.DateError{}, transit.FarError{}, transit.Info{}, transit.Journey{}, transit.Leg{}, transit.Line{},
	transit.Options{}, transit.Place{}, transit.PlaceError{}, transit.Position{}, transit.Query{}, format.Section{},
	transit.Box{}, transit.Call{}, transit.Departure{}, transit.Prediction{}, transit.Updates{}, transit.Window{},
}

func main() {
	printTags("a city file has", "toml", "", reflect.TypeFor[city.City]())
	printTags("report.json has", "json", "", reflect.TypeFor[report.Report]())
	for _, value := range released {
		t := reflect.TypeOf(value)
		full := reflect.New(t).Elem()
		fill(full, t.Name())
		// An interface field would compile with ==, and then panic on a list.
		if full.Comparable() && !holdsInterface(t) {
			fmt.Println(t, "can be compared with ==")
		}
		for name, v := range map[string]any{"an empty": value, "a full": full.Interface()} {
			text, err := json.Marshal(v)
			fmt.Println("json.Marshal of", name, t, "gives", string(text), err)
		}
	}
}

// printTags prints the path and the kind of each tagged field in and under a type.
func printTags(subject, tag, path string, t reflect.Type) {
	switch t.Kind() {
	case reflect.Pointer:
		printTags(subject, tag, path, t.Elem())
	case reflect.Slice:
		if tag == "toml" && t.Elem().Kind() == reflect.Struct { // a table may come to be repeated; a whole file tries the old form
			printTags(subject, tag, path, t.Elem())
			return
		}
		printTags(subject, tag, path+"[]", t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if name, _, _ := strings.Cut(field.Tag.Get(tag), ","); name != "" && name != "-" {
				fmt.Println(subject, strings.TrimPrefix(path+"."+name, "."))
				printTags(subject, tag, path+"."+name, field.Type)
			} else if field.Anonymous {
				printTags(subject, tag, path, field.Type)
			}
		}
	default:
		fmt.Println(subject, strings.TrimPrefix(path, "."), "of the kind", strings.TrimRight(t.Kind().String(), "0123456789"))
	}
}

// fill gives every field a value that is not zero, and that depends on nothing but its name.
func fill(v reflect.Value, name string) {
	number := 1 + crc32.ChecksumIEEE([]byte(name))%99
	switch {
	case !v.CanSet():
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(time.Unix(int64(number), 0).UTC()))
	case v.CanInt(), v.CanUint(), v.CanFloat():
		v.Set(reflect.ValueOf(number).Convert(v.Type()))
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.String:
		v.SetString(name)
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), name)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), name)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.Tag.Get("json") != "-" {
				fill(v.Field(i), field.Name)
			}
		}
	}
}

func holdsInterface(t reflect.Type) bool {
	if t.Kind() == reflect.Struct {
		for field := range t.Fields() {
			if holdsInterface(field.Type) {
				return true
			}
		}
	}
	return t.Kind() == reflect.Interface
}
