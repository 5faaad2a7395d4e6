package batch

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// The limits of a file of places, which is held in memory.
const (
	maxPlacesSize  = 256 << 20
	maxPlacesLines = 10_000_000
)

// The names of the columns in a file of places, the preferred first.
var (
	placeColumns = []string{"place", "stop_id", "stop"}
	latColumns   = []string{"lat", "latitude", "stop_lat"}
	lonColumns   = []string{"lon", "lng", "long", "longitude", "stop_lon"}
	labelColumns = []string{"id", "name"}
)

// Places is one side of a matrix.
type Places struct {
	render.Side
	// Recoded is the first line that was not UTF-8, and was read as Windows-1252; or 0.
	Recoded int
}

// placeFile is a file of places that is being read.
type placeFile struct {
	*table.Reader
	place, lat, lon, label table.Column
}

// ReadPlaces reads a file of places, and tells reject of each row that names none. Its name goes into errors.
func ReadPlaces(n *request.Network, name string, source io.Reader, reject func(error)) (Places, error) {
	f, err := openPlaces(source)
	if err != nil {
		return Places{}, fmt.Errorf("%s: %w", name, err)
	}
	var list Places
	for f.Next() {
		switch place, label, err := f.read(n); {
		case isFatal(err):
			return Places{}, err
		case err != nil:
			reject(atLine(name, f.Line(), err))
		default:
			list.Add(place, render.Unguard(label))
		}
	}
	if err = f.Err(); err == nil && len(list.Places) == 0 {
		err = errors.New("it holds no usable place")
	}
	if err != nil {
		return Places{}, fmt.Errorf("%s: %w", name, err)
	}
	list.Recoded = f.Recoded()
	return list, nil
}

// load refuses a file as early as its size can be told, and before its rows are turned into places.
func load(source io.Reader) ([]byte, error) {
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MiB", maxPlacesSize>>20)
	if file, ok := source.(interface{ Size() int64 }); ok && file.Size() > maxPlacesSize {
		return nil, tooLarge
	}
	switch text, err := io.ReadAll(io.LimitReader(source, maxPlacesSize+1)); {
	case len(text) > maxPlacesSize:
		return nil, tooLarge
	case max(bytes.Count(text, []byte("\n")), bytes.Count(text, []byte("\r"))) > maxPlacesLines:
		return nil, fmt.Errorf("the file has more than the limit of %d lines", maxPlacesLines)
	default:
		return text, err
	}
}

func openPlaces(source io.Reader) (placeFile, error) {
	text, err := load(source)
	if err != nil {
		return placeFile{}, err
	}
	for _, key := range slices.Concat(placeColumns, latColumns, labelColumns) {
		t, err := table.NewReader(bytes.NewReader(text), key)
		if errors.Is(err, table.ErrEmpty) {
			return placeFile{}, err
		}
		if err == nil {
			return columnsOf(t)
		}
	}
	return placeFile{}, errNoColumns
}

var errNoColumns = errors.New("the header needs a column place or stop_id, or the columns lat and lon")

func columnsOf(t *table.Reader) (placeFile, error) {
	first := func(names []string) table.Column {
		if i := slices.IndexFunc(names, t.Has); i >= 0 {
			return t.Column(names[i])
		}
		return table.Absent
	}
	f := placeFile{t, first(placeColumns), first(latColumns), first(lonColumns), first(labelColumns)}
	switch {
	case f.place != table.Absent:
		if !t.Has("id") { // names are not unique, and the place says more
			f.label = table.Absent
		}
	case (f.lat == table.Absent) != (f.lon == table.Absent):
		return placeFile{}, errNoColumns
	case f.lat == table.Absent:
		f.place = f.label
	}
	return f, nil
}

// read takes the row's place or, if that is blank or only a label such as "home", its position.
func (f placeFile) read(n *request.Network) (place transit.Place, label string, err error) {
	text := f.String(f.place)
	if f.Overflows() {
		if f.place != 0 || f.Len() != 2 {
			return place, "", errOverflow
		}
		text += "," + f.String(1) // a list of one column has no delimiter, so its commas need no quotes
	}
	where, known := text, text != ""
	if known && f.String(f.lat) != "" {
		if known, err = n.Knows(render.Unguard(text)); err != nil {
			return place, "", err
		}
	}
	if !known && f.lat != table.Absent {
		if where, err = f.position(); err != nil {
			return place, "", err
		}
	}
	place, err = resolve(n, where)
	return place, cmp.Or(f.String(f.label), text, where), err
}

func (f placeFile) position() (string, error) {
	lat, isLat := table.Float(f.Bytes(f.lat))
	lon, isLon := table.Float(f.Bytes(f.lon))
	if !isLat || !isLon {
		return "", fmt.Errorf("%q and %q are not a latitude and a longitude in degrees", f.Bytes(f.lat), f.Bytes(f.lon))
	}
	return transit.Position{Lat: lat, Lon: lon}.String(), nil
}
