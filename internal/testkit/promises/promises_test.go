package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestWhatIsLostIsMissedAndWhatIsAddedIsNot(t *testing.T) {
	help := func(page string) facts {
		f := facts{}
		f.addFlags("walk", page)
		return f
	}
	output := func(text string) facts {
		f := facts{}
		f.addOutput("it", text)
		return f
	}
	route := func(parameter, schemas string) facts {
		d := description{facts: facts{}}
		err := json.Unmarshal([]byte(`{"paths": {"/a": {"get": {"parameters": [`+parameter+`],
			"responses": {"200": {"content": {"json": {"schema": {"$ref": "#/schemas/A"}}}}}}}}, "schemas": `+schemas+`}`), &d.document)
		if err != nil {
			t.Fatal(err)
		}
		d.addRoutes()
		return d.facts
	}
	const legs = `{"A": {"properties": {"legs": {"items": {"oneOf": [{"$ref": "#/schemas/B"}]}}}}, "B": {"properties": {"to": {}}}}`
	for _, c := range []struct {
		old, present facts
		want         string
	}{
		{help("  -h, --help  x\n      --at=T  x"), help("      --help  x\n  --to=P  As\n          --at is."), "walk takes --at; walk takes -h"},
		{output(`{"a": [{"b": 1}], "c": "x"}`), output(`{"a": [{"b": "1", "d": 2}], "c": "y"}`), "it gives the number $.a[].b"},
		{output("a,b\n1,2\n"), output("a,b,c\n3,4,5\n"), ""},
		{output("a,b\n1,2\n"), output("a,c,b\n1,3,2\n"), "it gives b as column 2"},
		{
			route(`{"name": "n", "schema": {"enum": ["x", "y"]}}`, legs), route(`{"name": "n", "required": true, "schema": {"enum": ["x", "z"]}}`, legs),
			"openapi.json: GET /a does without n; openapi.json: GET /a takes n=y",
		},
		{route("", legs), route("", strings.Replace(legs, `"to"`, `"end"`, 1)), "openapi.json: GET /a gives, as 200 json, $.legs[].to"},
	} {
		if got := strings.Join(c.old.missing(c.present), "; "); got != c.want || len(c.old) == 0 {
			t.Errorf("of %d facts it misses %q, want %q", len(c.old), got, c.want)
		}
	}
}
