package batch

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// The names of the columns in a file of places, the preferred first.
var (
	placeColumns = []string{"place", "stop_id", "stop"}
	latColumns   = []string{"lat", "latitude", "stop_lat"}
	lonColumns   = []string{"lon", "lng", "long", "longitude", "stop_lon"}
	labelColumns = []string{"id", "name"}
)

// placeFile is a file of places that is being read.
type placeFile struct {
	*table.Reader
	place, lat, lon, label table.Column
}

// readRows gives add each row of a file of CSV. It returns the first line that was not UTF-8, or 0.
func readRows(n *request.Network, text []byte, names []string, add func(placeRow) error) (recoded int, err error) {
	f, err := openPlaces(text)
	if err != nil {
		return 0, err
	}
	columns := make([]table.Column, len(names))
	for i, name := range names {
		if columns[i] = f.Column(table.ColumnName(name)); columns[i] == table.Absent {
			return 0, fmt.Errorf("line %d: the header has no column %s", f.Line(), name)
		}
	}
	var numbers amountReader
	for f.Next() {
		row := placeRow{at: "line " + strconv.Itoa(f.Line())}
		row.place, row.label, row.err = f.read(n)
		row.label = render.Unguard(row.label)
		numbers.observe(f.Bytes(f.lat))
		for i := 0; i < len(columns) && !f.Overflows(); i++ {
			amount, err := numbers.read(f.Bytes(columns[i]), row.at, names[i])
			if err != nil {
				return 0, err
			}
			row.amounts = append(row.amounts, amount)
		}
		if len(row.amounts) < len(columns) {
			row.err = errOverflow
		}
		if err := add(row); err != nil {
			return 0, err
		}
	}
	return f.Recoded(), cmp.Or(f.Err(), numbers.err())
}

func openPlaces(text []byte) (placeFile, error) {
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
