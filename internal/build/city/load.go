package city

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/agnivade/levenshtein"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxFileSize stops a feed or an extract that is given in place of a city file from being parsed.
const maxFileSize = 1 << 20

// Load reads and checks a city file. Relative paths in it count from its folder.
func Load(path string) (City, error) {
	text, err := readText(path, maxFileSize)
	if err != nil {
		return City{}, fmt.Errorf("city file: %w", err)
	}
	c, err := parse(text)
	if err != nil {
		return City{}, fmt.Errorf("%s: %w", path, err)
	}
	c.Name = cmp.Or(c.Name, Stem(path))
	resolve := func(file string) string {
		if file == "" || filepath.IsAbs(file) {
			return file
		}
		return filepath.Join(filepath.Dir(path), file)
	}
	for _, sources := range [][]Source{c.Extracts, c.GTFS, c.Elevation} {
		for i := range sources {
			sources[i].Path = resolve(sources[i].Path)
		}
	}
	if c.Area.IsFile() {
		c.Area = Area(resolve(string(c.Area)))
	}
	return c, nil
}

// Stem returns the name of a city file without its folder and extension.
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// readText reads UTF-8, or the UTF-16 that a byte-order mark announces.
func readText(path string, limit int) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(f, unicode.BOMOverride(transform.Nop)), int64(limit)+1))
	if len(text) > limit {
		err = fmt.Errorf("%s is over the limit of %d MiB; an extract goes after --osm and a feed after --gtfs", path, limit>>20)
	}
	return string(text), errors.Join(err, f.Close())
}

// decode reads the settings of a file, in which osm and elevation have several forms.
func decode(text string, c *City) (toml.MetaData, error) {
	file := struct {
		*City
		OSM       toml.Primitive `toml:"osm"`
		Elevation toml.Primitive `toml:"elevation"`
	}{City: c}
	meta, err := toml.Decode(text, &file)
	if err == nil {
		c.Extracts, err = decodeTables(&meta, "osm", file.OSM)
	}
	if err == nil {
		c.Elevation, err = decodePlaces(&meta, "elevation", file.Elevation)
	}
	return meta, err
}

// decodeTables reads one table, or a list of them.
func decodeTables(meta *toml.MetaData, key string, value toml.Primitive) (sources []Source, err error) {
	switch {
	case !meta.IsDefined(key):
	case meta.Type(key) == "ArrayHash" || meta.Type(key) == "Array":
		err = meta.PrimitiveDecode(value, &sources)
	default:
		sources = make([]Source, 1)
		err = meta.PrimitiveDecode(value, &sources[0])
	}
	return sources, err
}

// decodePlaces also reads a path or a URL, or a list of those.
func decodePlaces(meta *toml.MetaData, key string, value toml.Primitive) ([]Source, error) {
	places := make([]string, 1)
	switch {
	case meta.Type(key) == "String" && meta.PrimitiveDecode(value, &places[0]) == nil:
	case meta.Type(key) == "Array" && meta.PrimitiveDecode(value, &places) == nil:
	default:
		return decodeTables(meta, key, value)
	}
	return ExtractsAt(places...), nil
}

func parse(text string) (City, error) {
	c := Default()
	meta, err := decode(text, &c)
	switch {
	case meta.Type("osm") == "String":
		return c, errors.New("osm must be a table: write [osm], or [[osm]] for each of several, and its path or url on the next line")
	case meta.Type("gtfs") == "Hash" || meta.Type("gtfs") == "String":
		return c, errors.New("gtfs must be a list of tables: write [[gtfs]] for each feed, and its path or url on the next line")
	case err != nil:
		return c, errors.New(strings.TrimPrefix(err.Error(), "toml: "))
	case len(meta.Undecoded()) > 0:
		return c, unknownKey(meta.Undecoded()[0])
	}
	nameFeeds(c.GTFS)
	return c, c.Check()
}

// unknownKey suggests the known key that is spelled most like key, or that has its name in another table.
func unknownKey(key toml.Key) error {
	known := keysOf(reflect.TypeFor[City](), nil)
	last := func(k toml.Key) string { return strings.ToLower(k[len(k)-1]) }
	table := func(k toml.Key) string { return k[:len(k)-1].String() }
	distance := func(k toml.Key) int {
		d := levenshtein.ComputeDistance(last(key), last(k))
		if strings.Contains(last(key), last(k)) {
			d = min(d, 1)
		}
		if table(k) != table(key) {
			return 2*d + 1
		}
		return 2 * d
	}
	best := slices.MinFunc(known, func(a, b toml.Key) int { return distance(a) - distance(b) })
	switch {
	case distance(best)/2 > max(2, len(last(key))/3):
		var siblings []string
		for _, k := range known {
			if table(k) == table(key) {
				siblings = append(siblings, last(k))
			}
		}
		return fmt.Errorf("unknown key %s; the keys there are %s", key, strings.Join(siblings, ", "))
	case len(best) == 1 && len(key) > 1:
		return fmt.Errorf("unknown key %s; did you mean %s, above the first table?", key, best)
	}
	return fmt.Errorf("unknown key %s; did you mean %s?", key, best)
}

func keysOf(t reflect.Type, table toml.Key) (keys []toml.Key) {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		return keysOf(t.Elem(), table)
	case reflect.Struct:
		for field := range t.Fields() {
			key := append(slices.Clone(table), field.Tag.Get("toml"))
			keys = append(append(keys, key), keysOf(field.Type, key)...)
		}
	}
	return keys
}
