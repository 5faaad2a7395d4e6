package batch

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// The limits of a file of places, which is held in memory.
const (
	maxPlacesSize  = 256 << 20
	maxPlacesLines = 10_000_000
)

// Places is one side of a matrix.
type Places struct {
	render.Side
	// Amounts has, for each column that was asked for, its number at each place.
	Amounts [][]float64
	// Recoded is the first line that was not UTF-8, and was read as Windows-1252; or 0.
	Recoded int
}

// PlaceReader reads files of places, as CSV or GeoJSON.
type PlaceReader struct {
	Network   *request.Network
	Traveller transit.Traveller
	// Reject is told of each row that names no place.
	Reject func(error)

	// OffStreets counts the points that are far from the traveller's streets, and FirstOff says which was the first.
	// They stay among the places.
	OffStreets int
	FirstOff   error
}

// placeRow is a row or a feature of a file of places.
type placeRow struct {
	at      string // where it is, as in "line 3"
	place   transit.Place
	err     error // why it has no place
	label   string
	shape   json.RawMessage
	amounts []float64
}

// Read reads a file of places, with some columns of numbers. Its name goes into errors.
func (r *PlaceReader) Read(ctx context.Context, name string, source io.Reader, columns []string) (Places, error) {
	list := Places{Amounts: make([][]float64, len(columns))}
	var swapped []error
	add := func(row placeRow) error {
		if row.err == nil {
			row.err = r.checkStreets(ctx, row.place)
		}
		far, isFar := errors.AsType[*transit.FarError](row.err)
		switch {
		case isFatal(row.err):
			return row.err
		case isFar:
			row.place = transit.Point(far.Position.Lat, far.Position.Lon)
			r.OffStreets++
			r.FirstOff = cmp.Or(r.FirstOff, fmt.Errorf("%s: %s: %w", name, row.at, far))
			if far.Swapped {
				swapped = append(swapped, fmt.Errorf("%s: %w", row.at, far))
			}
		case row.err != nil:
			r.Reject(fmt.Errorf("%s: %s: %w", name, row.at, row.err))
			return nil //nolint:nilerr // the other rows are still read
		}
		list.Add(row.place, row.label, row.shape)
		for i, amount := range row.amounts {
			list.Amounts[i] = append(list.Amounts[i], amount)
		}
		return nil
	}
	text, err := load(source)
	switch {
	case err != nil:
	case isJSON(text):
		err = readFeatures(r.Network, text, columns, add)
	default:
		list.Recoded, err = readRows(r.Network, text, columns, add)
	}
	switch {
	case err != nil:
	case len(list.Places) == 0:
		err = errors.New("it holds no usable place")
	case 2*len(swapped) > len(list.Places):
		err = swapped[0]
	default:
		return list, nil
	}
	return Places{}, fmt.Errorf("%s: %w", name, err)
}

// checkStreets returns a *transit.FarError for a point that only those on foot can join to a street.
func (r *PlaceReader) checkStreets(ctx context.Context, p transit.Place) error {
	if p.ID != "" || cmp.Or(r.Traveller, transit.OnFoot) == transit.OnFoot {
		return nil
	}
	_, err := r.Network.Search(ctx, transit.Query{From: p, To: p, Algorithm: transit.Walk, Options: &transit.Options{Traveller: r.Traveller}})
	return err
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
