package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/motis"
	"github.com/hubwalk/hubwalk/internal/runner/page"
	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// statusClientGone is only ever seen in the metrics. The number is nginx's.
const statusClientGone = 499

// reply is a response, before it is sent.
type reply struct {
	status int
	format render.Format
	body   []byte
}

// problem is the body of every reply but 200.
type problem struct {
	Error       string              `json:"error"`
	Code        string              `json:"code"`
	Field       string              `json:"field,omitempty"`
	Suggestions []render.Suggestion `json:"suggestions,omitempty"`
}

// ServeHTTP sends a file of the map page, or answers a request and counts it.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if file, ok := page.Find(r); ok {
		file.Under(s.config.Basemap).ServeHTTP(w, r)
		return
	}
	began, path := time.Now(), r.URL.Path
	var answer reply
	rt, ok := s.routes[path]
	if ok {
		answer = s.reply(r, &rt)
	} else if endpoint, ok := motis.Endpoints[path]; ok {
		answer = s.replyAsMOTIS(r, endpoint)
	} else {
		answer = problem{Error: "there is nothing at this path; /openapi.json lists the paths", Code: "not_found"}.reply(http.StatusNotFound)
		path = "other" // clients must not be able to add series
	}
	s.metrics.count(path, answer.status, time.Since(began))

	header := w.Header()
	header.Set("Content-Type", mediaTypes[answer.format])
	header.Set("Content-Length", strconv.Itoa(len(answer.body)))
	header.Set("X-Content-Type-Options", "nosniff")
	switch answer.status {
	case http.StatusServiceUnavailable:
		header.Set("Retry-After", "1")
	case http.StatusMethodNotAllowed:
		header.Set("Allow", strings.Join(rt.methods(), ", "))
	}
	w.WriteHeader(answer.status)
	s.outbox.send(w, answer.body)
}

func (s *Server) reply(r *http.Request, rt *route) reply {
	if !slices.Contains(rt.methods(), r.Method) {
		return problem{Error: "use " + rt.methods()[0], Code: "method_not_allowed"}.reply(http.StatusMethodNotAllowed)
	}
	asked, err := rt.parse(r.URL.RawQuery, s.config.Rules)
	if err == nil {
		err = rt.readBody(r, asked)
	}
	switch {
	case errors.Is(err, errTooLarge):
		return problem{Error: err.Error(), Code: "too_large"}.reply(http.StatusRequestEntityTooLarge)
	case err != nil:
		return problem{Error: err.Error(), Code: "bad_request"}.reply(http.StatusBadRequest)
	}
	body, err := rt.answer(r.Context(), asked)
	if err != nil {
		return s.failure(err)
	}
	return reply{http.StatusOK, asked.Format, body}
}

func (s *Server) failure(err error) reply {
	switch {
	case errors.Is(err, transit.ErrInvalidQuery):
		return invalidQuery(err).reply(http.StatusBadRequest)
	case errors.Is(err, transit.ErrMemory):
		return problem{Error: err.Error(), Code: "memory_limit"}.reply(http.StatusBadRequest)
	case errors.Is(err, errOverloaded):
		return problem{Error: err.Error(), Code: "overloaded"}.reply(http.StatusServiceUnavailable)
	case errors.Is(err, errOverwritten):
		return problem{Error: err.Error(), Code: "unavailable"}.reply(http.StatusServiceUnavailable)
	case errors.Is(err, context.DeadlineExceeded):
		message := fmt.Sprintf("the request took longer than the limit of %v", s.config.Timeout)
		return problem{Error: message, Code: "timeout"}.reply(http.StatusServiceUnavailable)
	case errors.Is(err, context.Canceled):
		return problem{Error: "the client has left", Code: "bad_request"}.reply(statusClientGone)
	}
	s.config.Log.Error("a request failed", "error", err)
	return problem{Error: "the server failed; its log has the cause", Code: "internal"}.reply(http.StatusInternalServerError)
}

func invalidQuery(err error) problem {
	p := problem{Error: err.Error(), Code: "bad_request"}
	if in, ok := errors.AsType[*request.FieldError](err); ok {
		p.Field = in.Field
	}
	var place *transit.PlaceError
	switch {
	case errors.As(err, &place):
		if p.Code, p.Suggestions = "unknown_place", render.Suggestions(place); place.Ambiguous {
			p.Code = "ambiguous_place"
		}
	case errors.As(err, new(*transit.FarError)):
		p.Code = "far_from_streets"
	case errors.As(err, new(*transit.DateError)):
		p.Code = "outside_dates"
	case errors.Is(err, transit.ErrUnknownTrip):
		p.Code = "unknown_trip"
	}
	return p
}

func (p problem) reply(status int) reply {
	body, _ := render.Marshal(p) // texts and an artifact's positions always marshal
	return reply{status, render.JSON, body}
}
