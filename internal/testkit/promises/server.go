package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

const (
	ends     = "?from=Observatoire&to=Stade"
	patience = time.Minute
)

// requests lists what the server is asked, with braces as in calls. Its metrics come last, when all have a value.
var requests = []string{
	"GET /v1/{plan,route,profile,walk}" + ends + "&at=" + at + "&format={json,geojson}",
	"GET /v1/{plan,route,profile}" + ends + "&at=" + at + "&traveller=wheelchair&vehicles=bus,tram&max_rides=4&live=false",
	"GET /v1/plan" + ends + "&at=" + at + "&arrive_by=true&count=2&walk_penalty=2&change_penalty=1m&max_walk=1h",
	"GET /v1/plan" + ends + "&at=" + at + "&max_duration=1m",
	"GET /v1/isochrone?from=" + door + "&at=" + at + "&format={json,geojson,csv}",
	"GET /v1/departures?from=Observatoire&at=" + at + "&limit=3",
	"POST /v1/matrix?at=" + at + "&format={json,csv}",
	"POST /v1/matrix?at=" + at + "&window=10m&percentiles=25,50&format={json,csv}",
	"GET /v1/stops?q=gare&format={json,geojson,csv}",
	"GET /v1/stops?near=" + door + "&limit=2",
	"GET /v1/streets?tile=14/8264/5680",
	"GET /v1/route?from=Observatoir&to=Stade&at=" + at,
	"GET /v1/route?from=0,0&to=Stade&at=" + at,
	"GET /v1/route" + ends + "&at={2020-01-01T08:00,soon}",
	"GET /v1/{matrix,nothing,info}",
	"GET /{,healthz,openapi.json}",
	"GET /metrics",
}

// matrixBody goes with each POST.
const matrixBody = `{"origins": ["` + door + `"], "destinations": ["Stade", "Observatoire"]}`

var (
	listening = regexp.MustCompile(`http://127\.0\.0\.1:\d+`)
	metric    = regexp.MustCompile(`(?m)^# TYPE (\w+ \w+)`)
)

// server starts query serve on a free local port, and adds what it answers and what it says that it answers.
func (t *tree) server() error {
	ctx, stop := context.WithTimeout(t.ctx, patience)
	defer stop()
	serve := exec.CommandContext(ctx, filepath.Join(t.work, "query"), "serve", filepath.Join(t.work, "town"), "--listen", "127.0.0.1:0", "--live", liveFile)
	serve.Dir = t.work
	log, err := serve.StderrPipe()
	if err != nil {
		return err
	}
	if err := serve.Start(); err != nil {
		return err
	}
	defer serve.Wait() //nolint:errcheck // it is killed
	defer stop()
	address := ""
	for lines := bufio.NewScanner(log); address == "" && lines.Scan(); {
		address = listening.FindString(lines.Text())
	}
	if address == "" {
		return errors.New("query serve did not say where it listens")
	}
	for _, request := range requests {
		for _, line := range expand(request) {
			if err := t.facts.addAnswer(ctx, address, line); err != nil {
				return fmt.Errorf("%s: %w", line, err)
			}
		}
	}
	return nil
}

func (f facts) addAnswer(ctx context.Context, address, line string) error {
	method, path, _ := strings.Cut(line, " ")
	var sent io.Reader
	if method == http.MethodPost {
		sent = strings.NewReader(matrixBody)
	}
	request, err := http.NewRequestWithContext(ctx, method, address+path, sent)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	body, err := io.ReadAll(response.Body)
	if err := errors.Join(err, response.Body.Close()); err != nil {
		return err
	}
	f.add(line, "has the status", response.Status, "and the type", response.Header.Get("Content-Type"))
	var failure struct{ Code string }
	if json.Unmarshal(body, &failure) == nil && failure.Code != "" {
		f.add(line, "has the code", failure.Code)
	}
	switch path {
	case "/metrics":
		for _, match := range metric.FindAllSubmatch(body, -1) {
			f.add("/metrics has", string(match[1]))
		}
	case "/openapi.json":
		d := description{facts: f}
		if err := json.Unmarshal(body, &d.document); err != nil {
			return err
		}
		d.addRoutes()
	default:
		f.addOutput(line, string(body))
	}
	return nil
}

// description reads openapi.json. The server's own tests hold it to that, also in the fields that are seldom there.
type description struct {
	facts
	document any
}

// at returns the member of an object, with references followed, or nil.
func (d *description) at(value any, names ...string) any {
	object, _ := value.(map[string]any)
	if ref, ok := object["$ref"].(string); ok {
		return d.at(d.at(d.document, strings.Split(ref, "/")[1:]...), names...)
	}
	if len(names) == 0 {
		return value
	}
	return d.at(object[names[0]], names[1:]...)
}

func (d *description) members(value any, names ...string) map[string]any {
	object, _ := d.at(value, names...).(map[string]any)
	return object
}

func (d *description) items(value any, names ...string) []any {
	list, _ := d.at(value, names...).([]any)
	return list
}

func (d *description) addRoutes() {
	for path, methods := range d.members(d.document, "paths") {
		for method, operation := range d.members(methods) {
			route := "openapi.json: " + strings.ToUpper(method) + " " + path
			for _, parameter := range d.items(operation, "parameters") {
				name := fmt.Sprint(d.at(parameter, "name"))
				d.add(route, "takes", name)
				if d.at(parameter, "required") != true {
					d.add(route, "does without", name)
				}
				for _, value := range d.items(parameter, "schema", "enum") {
					d.add(route, "takes", fmt.Sprint(name, "=", value))
				}
			}
			for media, content := range d.members(operation, "requestBody", "content") {
				d.addSchema(route+" takes, as "+media+",", "$", d.at(content, "schema"))
			}
			for status, response := range d.members(operation, "responses") {
				for media, content := range d.members(response, "content") {
					d.addSchema(route+" gives, as "+status+" "+media+",", "$", d.at(content, "schema"))
				}
			}
		}
	}
}

func (d *description) addSchema(answer, path string, schema any) {
	const deepest = 12 // in case a schema holds itself
	if schema == nil || strings.Count(path, ".") > deepest {
		return
	}
	d.add(answer, path)
	for _, value := range d.items(schema, "enum") {
		d.add(answer, fmt.Sprint(path, "=", value))
	}
	for name, property := range d.members(schema, "properties") {
		d.addSchema(answer, path+"."+name, property)
	}
	d.addSchema(answer, path+"[]", d.at(schema, "items"))
	for _, combination := range []string{"allOf", "anyOf", "oneOf"} {
		for _, part := range d.items(schema, combination) {
			d.addSchema(answer, path, part)
		}
	}
}
