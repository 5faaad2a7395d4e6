package server

import (
	"errors"
	"net/http"

	"github.com/hubwalk/hubwalk/internal/runner/motis"
	"github.com/hubwalk/hubwalk/internal/runner/render"
)

// replyAsMOTIS answers at a path of the MOTIS API. A problem has the form of its errors already, with a code to spare.
func (s *Server) replyAsMOTIS(r *http.Request, endpoint motis.Endpoint) reply {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		return problem{Error: "use GET", Code: "method_not_allowed"}.reply(http.StatusMethodNotAllowed)
	}
	if err := new(route).readBody(r, nil); err != nil {
		return problem{Error: err.Error(), Code: "bad_request"}.reply(http.StatusBadRequest)
	}
	answer, err := endpoint.Read(r.URL.RawQuery, s.config.Rules)
	if err != nil {
		return s.failure(err)
	}
	body, err := s.inTurn(answer)(r.Context(), nil)
	switch {
	case errors.Is(err, motis.ErrNotFound):
		return problem{Error: err.Error(), Code: "not_found"}.reply(http.StatusNotFound)
	case err != nil:
		return s.failure(err)
	}
	return reply{status: http.StatusOK, format: render.JSON, body: body}
}
