package server

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"

	"github.com/hubwalk/hubwalk/internal/runner/request"
)

const maxBody = 1 << 20

var errTooLarge = fmt.Errorf("the body is larger than the limit of %d MiB", maxBody>>20)

// readBody completes a request with what its body says. That takes no turn, however slowly the body comes.
func (rt *route) readBody(r *http.Request, into *request.Request) error {
	switch {
	case rt.body == nil && r.ContentLength != 0:
		return errors.New("this path takes no body; give the parameters in the URL")
	case rt.body == nil:
		return nil
	case r.ContentLength > maxBody:
		return errTooLarge
	}
	text, err := io.ReadAll(io.LimitReader(r.Body, maxBody+1))
	if err != nil {
		return fmt.Errorf("the body: %w", err)
	}
	if len(text) > maxBody {
		return errTooLarge
	}
	return rt.body(bytes.TrimPrefix(text, []byte("\ufeff")), into)
}

// matrixBody reads the two lists of places.
func matrixBody(text []byte, into *request.Request) error {
	const form = `write {"origins": ["a place", ...], "destinations": [...]} in UTF-8, and give the other parameters in the URL`
	var lists struct{ Origins, Destinations []string }
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&lists); err != nil {
		return fmt.Errorf("the body: %.100s; %s", err.Error(), form)
	}
	if len(bytes.TrimSpace(text[decoder.InputOffset():])) > 0 {
		return fmt.Errorf("the body goes on after its object; %s", form)
	}
	if into.Origins, into.Destinations = lists.Origins, lists.Destinations; lists.Destinations == nil {
		into.Destinations = lists.Origins
	}
	if slices.ContainsFunc(slices.Concat(lists.Origins, lists.Destinations), func(place string) bool { return len(place) > maxValue }) {
		return fmt.Errorf("a place is longer than the limit of %d bytes", maxValue)
	}
	return nil
}
