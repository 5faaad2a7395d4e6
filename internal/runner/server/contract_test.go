package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http/httptest"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"
)

// contract is openapi.json, as the server gives it.
type contract struct {
	*openapi3.T
	router routers.Router
	asked  map[string]bool              // the paths that have answered
	seen   map[*openapi3.SchemaRef]bool // the properties that some body has had
}

func (f *fixture) contract() *contract {
	f.t.Helper()
	document, err := openapi3.NewLoader().LoadFromData([]byte(f.get("/openapi.json").body))
	must(f.t, err)
	router, err := legacy.NewRouter(document) // it validates the document first
	must(f.t, err)
	return &contract{document, router, map[string]bool{}, map[*openapi3.SchemaRef]bool{}}
}

// check holds a response to the contract, and the request too if it was answered.
func (c *contract) check(method, url, body string, r response) error {
	question := httptest.NewRequest(method, url, strings.NewReader(body))
	question.Header.Set("Content-Type", "application/json")
	route, inPath, err := c.router.FindRoute(question)
	if err != nil {
		return err
	}
	options := &openapi3filter.Options{IncludeResponseStatus: true}
	asked := &openapi3filter.RequestValidationInput{Request: question, PathParams: inPath, Route: route, Options: options}
	if err := openapi3filter.ValidateResponse(question.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: asked, Status: r.status, Header: r.header, Body: io.NopCloser(strings.NewReader(r.body)), Options: options,
	}); err != nil {
		return err
	}
	if r.status < 400 {
		c.asked[route.Path] = true
		err = openapi3filter.ValidateRequest(question.Context(), asked)
	}
	if err == nil && body != "" && r.status < 400 {
		err = c.checkText(route.Operation.RequestBody.Value.Content, "application/json", body)
	}
	return errors.Join(err, c.checkText(route.Operation.Responses.Status(r.status).Value.Content, r.header.Get("Content-Type"), r.body))
}

func (c *contract) checkText(content openapi3.Content, media, text string) error {
	if !strings.HasSuffix(media, "json") {
		return nil
	}
	var value any
	err := json.Unmarshal([]byte(text), &value)
	return errors.Join(err, c.checkFields(content.Get(media).Schema.Value, value))
}

// checkFields is stricter than the validator: the file lets later releases add fields, but must describe all of this one's.
func (c *contract) checkFields(schema *openapi3.Schema, value any) error {
	var errs []error
	if list, ok := value.([]any); ok && schema.Items != nil {
		for _, item := range list {
			errs = append(errs, c.checkFields(schema.Items.Value, item))
		}
	}
	object, _ := value.(map[string]any)
	described := properties(schema, object)
	for name, field := range object {
		if property := described[name]; property != nil {
			c.seen[property] = true
			errs = append(errs, c.checkFields(property.Value, field))
		} else if len(described) > 0 {
			errs = append(errs, fmt.Errorf("the field %s is not described", name))
		}
	}
	return errors.Join(errs...)
}

// properties gathers those of a schema, of all its parts, and of the choices that an object fits.
func properties(schema *openapi3.Schema, object map[string]any) openapi3.Schemas {
	all := openapi3.Schemas{}
	maps.Copy(all, schema.Properties)
	for _, part := range schema.AllOf {
		maps.Copy(all, properties(part.Value, object))
	}
	for _, choice := range schema.AnyOf {
		if object != nil && choice.Value.VisitJSON(object) == nil {
			maps.Copy(all, properties(choice.Value, object))
		}
	}
	return all
}
