package server

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// node is the part of OpenAPI that the file uses, whatever the object.
type node struct {
	Ref        string `json:"$ref"`
	Name       string
	Required   any // a parameter's flag, or a schema's names
	Schema     *node
	Parameters []*node
	Responses  map[string]*node
	Content    map[string]*node

	Type         any // one name or several
	Enum         []string
	Default      any
	Properties   map[string]*node
	Items        *node
	AllOf, AnyOf []*node
}

type description struct {
	Paths      map[string]struct{ Get *node }
	Components map[string]map[string]*node
	seen       map[*node]bool // the properties that some response has had
}

func readDescription(t *testing.T, f *fixture) *description {
	t.Helper()
	d := &description{seen: map[*node]bool{}}
	must(t, json.Unmarshal([]byte(f.get("/openapi.json").body), d))
	return d
}

func (d *description) follow(n *node) *node {
	if kind, name, ok := strings.Cut(strings.TrimPrefix(n.Ref, "#/components/"), "/"); ok {
		return d.Components[kind][name]
	}
	return n
}

func TestOpenAPIHasTheRoutesAndParameters(t *testing.T) {
	f := serve(t, nil)
	d := readDescription(t, f)
	same := func(what string, described, served any) {
		if fmt.Sprint(described) != fmt.Sprint(served) {
			t.Errorf("%s: the file has %v, and the server %v", what, described, served)
		}
	}
	same("paths", slices.Sorted(maps.Keys(d.Paths)), slices.Sorted(maps.Keys(f.routes)))
	for path, item := range d.Paths {
		rt, names := f.routes[path], map[bool][]string{}
		for _, p := range item.Get.Parameters {
			p = d.follow(p)
			names[p.Required == true] = append(names[p.Required == true], p.Name)
			switch p.Name {
			case "algo":
				same(path+" algo", []any{p.Schema.Default, p.Schema.Enum}, []any{rt.algorithms[0], rt.algorithms})
			case "format":
				same(path+" format", []any{p.Schema.Default, p.Schema.Enum}, []any{rt.formats[0], rt.formats})
			}
		}
		same(path+" required", names[true], rt.required)
		same(path+" optional", names[false], rt.optional)
	}
}

func TestOpenAPIHasTheFields(t *testing.T) {
	f := serve(t, nil)
	d := readDescription(t, f)
	const ride, none = "?from=S&to=48.9005,2.3&at=07:00", "?from=A&to=D&at=07:00"
	for _, url := range []string{
		"/v1/route" + ride, "/v1/route" + ride + "&format=geojson", "/v1/route" + none, "/v1/route" + none + "&format=geojson",
		"/v1/profile" + ride, "/v1/walk?from=B&to=B", "/v1/walk?from=Twin&to=B",
		"/v1/isochrone?from=A&at=08:00", "/v1/isochrone?from=A&at=08:00&format=geojson", "/v1/isochrone?from=A&at=08:00&format=csv",
		"/v1/stops", "/v1/stops?near=A", "/v1/stops?q=twin&near=A&format=geojson", "/v1/stops?format=csv", "/v1/info", "/healthz", "/metrics",
	} {
		r := f.get(url)
		path, _, _ := strings.Cut(url, "?")
		media, _, _ := strings.Cut(r.header.Get("Content-Type"), ";")
		described := d.Paths[path].Get.Responses[strconv.Itoa(r.status)]
		if described == nil || d.follow(described).Content[media] == nil || (r.status == http.StatusOK) == strings.Contains(url, "Twin") {
			t.Fatalf("%s: the file does not foresee %+v", url, r)
		}
		var value any = r.body
		if strings.HasSuffix(media, "json") {
			must(t, json.Unmarshal([]byte(r.body), &value))
		}
		if err := d.check(d.follow(described).Content[media].Schema, value); err != nil {
			t.Errorf("%s: %v", url, err)
		}
	}
	for name, schema := range d.Components["schemas"] {
		for field, property := range d.merge(schema).Properties {
			if !d.seen[property] {
				t.Errorf("no response has %s.%s", name, field)
			}
		}
	}
}

// merge returns one schema for an allOf of objects.
func (d *description) merge(schema *node) *node {
	if schema = d.follow(schema); schema.AllOf == nil {
		return schema
	}
	merged := &node{Type: "object", Properties: map[string]*node{}, Required: []any{}}
	for _, part := range schema.AllOf {
		maps.Copy(merged.Properties, d.follow(part).Properties)
		merged.Required = append(merged.Required.([]any), d.follow(part).Required.([]any)...)
	}
	return merged
}

// check holds a value to a schema, and takes a field that is not described for a fault.
func (d *description) check(schema *node, value any) error {
	if schema = d.merge(schema); schema.AnyOf != nil {
		if !slices.ContainsFunc(schema.AnyOf, func(choice *node) bool { return d.check(choice, value) == nil }) {
			return fmt.Errorf("%v fits none of the choices", value)
		}
		return nil
	}
	allows := func(name string) bool { return strings.Contains(fmt.Sprint(schema.Type), name) }
	fits := value == nil && allows("null")
	switch value := value.(type) {
	case bool:
		fits = allows("boolean")
	case float64:
		fits = allows("number") || allows("integer") && value == float64(int64(value))
	case string:
		fits = allows("string") && (schema.Enum == nil || slices.Contains(schema.Enum, value))
	case []any:
		fits = allows("array")
		for i := 0; fits && i < len(value); i++ {
			if err := d.check(schema.Items, value[i]); err != nil {
				return err
			}
		}
	case map[string]any:
		if fits = allows("object"); schema.Properties != nil {
			return d.checkFields(schema, value)
		}
	}
	if !fits {
		return fmt.Errorf("%v is no %v %v", value, schema.Type, schema.Enum)
	}
	return nil
}

func (d *description) checkFields(schema *node, object map[string]any) error {
	required, _ := schema.Required.([]any)
	for _, name := range required {
		if _, ok := object[name.(string)]; !ok {
			return fmt.Errorf("%s is missing", name)
		}
	}
	for name, value := range object {
		property := schema.Properties[name]
		if property == nil {
			return fmt.Errorf("%s is not described", name)
		}
		if err := d.check(property, value); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		d.seen[property] = true
	}
	return nil
}
