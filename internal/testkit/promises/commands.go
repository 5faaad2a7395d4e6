package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	"github.com/hubwalk/hubwalk/internal/input/demo"
)

// In a page of help, commands stand two spaces in and flags up to six. Texts that wrap stand further in.
var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z][a-z-]*)  `)
	flagLine    = regexp.MustCompile(`(?m)^ {2,6}(?:(-\w), )?(--[a-z][a-z-]*)`)
)

// commands adds every command and flag that help lists.
func (t *tree) commands() error {
	for _, program := range []string{"prep", "query"} {
		page, err := t.run(program + " --help")
		if err != nil {
			return err
		}
		t.facts.addFlags(program, page)
		for _, match := range commandLine.FindAllStringSubmatch(page, -1) {
			command := program + " " + match[1]
			page, err := t.run(command + " --help")
			if err != nil {
				return err
			}
			t.facts.addFlags(command, page)
		}
	}
	return nil
}

func (f facts) addFlags(command, page string) {
	for _, match := range flagLine.FindAllStringSubmatch(page, -1) {
		for _, flag := range match[1:] {
			if flag != "" {
				f.add(command, "takes", flag)
			}
		}
	}
}

// The questions are about the demo town. Between them, their answers have stops, stations and points.
const (
	date  = "2024-03-04"
	at    = date + "T08:00"
	door  = "48.1905,1.5990"
	stops = " town --from Observatoire --to Stade"
	doors = " town --from " + door + " --to 48.1700,1.6430"
)

var inputs = map[string]string{
	"queries.csv": "source,destination,departure_time\nObservatoire,Stade,28800\n",
	"places.csv":  "place\nObservatoire\nStade\n",
	"city.toml": `
		name = "Town"
		date = "` + date + `"
		days = 2
		zone = "Europe/Paris"
		model = "rider"
		travellers = ["wheelchair"]
		walking = { speed = 4.5, wheelchair_speed = 3 }
		transfers = { radius = 100, max_edges = 1_000_000 }
		gate = { max_drop = 0.5 }
		download = { retries = 1, timeout = "30s", deadline = "1h" }
		[osm]
		path = "sources/streets.osm"
		attribution = "Invented"
		[[gtfs]]
		name = "town"
		path = "sources/gtfs.zip"`,
}

// The live message delays the first vehicle from the Observatoire after the time of the questions.
const (
	liveFile = "live.pb"
	liveText = `header { gtfs_realtime_version: "2.0" } entity { id: "1" trip_update {
		trip { trip_id: "1-0-weekday-0804" start_date: "20240304" } delay: 30 } }`
)

// calls lists command lines. A list of values in braces stands for each of them.
var calls = []string{
	"prep {extract,timetable,snap,closure,hubs} --date " + date + " --out stages",
	"prep build --date " + date + " --model {paper,rider} --threads 1 --offline --force --out stages",
	"prep build city.toml --out city",
	"prep build --no-streets --gtfs sources/gtfs.zip --date " + date + " --out straight",
	"prep build --date " + date + " --traveller wheelchair --out town",
	"prep build --date " + date + " --traveller wheelchair --days 2 --out town",
	"prep rollback town",
	"prep verify town",
	"prep inspect town --json",
	"prep export town --out plain",
	"prep build --plain plain --out again",
	"query plan" + doors + " --at " + at + " --format {text,brief,json,geojson}",
	"query plan" + stops + " --at " + at + " --arrive-by --count 5 --walk-penalty 2 --change-penalty 1m --max-rides 3 --max-walk 1h --format json",
	"query {plan,route,profile}" + doors + " --at " + at + " --traveller {foot,wheelchair} --format {json,geojson}",
	"query {plan,route,profile}" + stops + " --at " + at + " --live " + liveFile + " --format {json,geojson}",
	"query route" + stops + " --at " + at + " --vehicles bus --avoid-lines 1 --board-slack 10s --change-time 2m --format json",
	"query route" + stops + " --at " + at + " --algo {raptor,csa,mc} --format {text,brief,json,geojson}",
	"query route" + doors + " --at " + at + " --walking {unrestricted,restricted} --arrive-by --format {json,geojson}",
	"query {plan,route}" + doors + " --at " + at + " --max-duration 1m --format json",
	"query profile" + stops + " --at " + at + " --range 1h --algo {profile-raptor,profile-csa} --format {text,brief,json,geojson}",
	"query walk" + doors + " --format {text,brief,json,geojson}",
	"query isochrone town --from " + door + " --at " + at + " --within 10m,20m --algo {raptor,walk} --format {csv,json,geojson}",
	"query departures town --from {Observatoire,Stade} --at " + at + " --limit 3 --live " + liveFile + " --format {text,json}",
	"query stops town --format {text,json,geojson,csv}",
	"query stops town gare --near " + door + " --limit 3 --format {text,json,geojson,csv}",
	"query batch town queries.csv --algo {raptor,csa,mc,plan,walk} --shard 1/1 --threads 1",
	"query batch town queries.csv --algo {profile-raptor,profile-csa} --range 1h",
	"query matrix town places.csv --at " + at + " --algo {raptor,walk}",
	"query matrix town places.csv places.csv --at " + at + " --window 10m --percentiles 25,50",
	"query bench town --count 5 --algo raptor,plan,profile-csa --range 1h --json",
	"query bench town --count 5 --set uniform,rank --seed 2 --write-queries sets",
	"query bench town --queries sets/{uniform,rank}.csv --algo walk --json",
}

// wrongCalls fail, with a status that scripts may read.
var wrongCalls = []string{
	"query route town --from Observatoire",
	"query route town --from Observatoir --to Nowhere --at " + at,
	"query plan" + stops + " --at 2020-01-01T08:00",
	"query plan" + stops + " --at " + at + " --count 1000",
	"prep verify nothing",
}

// outputs runs the calls, which must succeed, and adds the fields or the columns of what they print.
func (t *tree) outputs() error {
	if err := t.writeInputs(); err != nil {
		return err
	}
	for _, call := range calls {
		for _, line := range expand(call) {
			out, err := t.run(line)
			if err != nil {
				return err
			}
			t.facts.addOutput(line, out)
		}
	}
	for _, line := range wrongCalls {
		_, err := t.run(line)
		exit, failed := errors.AsType[*exec.ExitError](err)
		if !failed {
			return errors.Join(fmt.Errorf("%s should end with a status that is not 0", line), err)
		}
		t.facts.add(line, "ends with the", exit.String())
	}
	return nil
}

func (t *tree) writeInputs() error {
	var message gtfs.FeedMessage
	if err := prototext.Unmarshal([]byte(liveText), &message); err != nil {
		return err
	}
	live, err := proto.Marshal(&message)
	for name, text := range inputs {
		err = errors.Join(err, os.WriteFile(filepath.Join(t.work, name), []byte(text), 0o644))
	}
	return errors.Join(err, os.WriteFile(filepath.Join(t.work, liveFile), live, 0o644), demo.Write(filepath.Join(t.work, "sources")))
}

func expand(call string) (lines []string) {
	before, rest, found := strings.Cut(call, "{")
	if !found {
		return []string{call}
	}
	values, after, _ := strings.Cut(rest, "}")
	for value := range strings.SplitSeq(values, ",") {
		lines = append(lines, expand(before+value+after)...)
	}
	return lines
}

var csvHeader = regexp.MustCompile(`^\w+(,\w+)+\n`)

// addOutput adds the fields of JSON, or the columns of CSV. Other text is for people, and is not promised.
func (f facts) addOutput(question, out string) {
	var value any
	if json.Unmarshal([]byte(out), &value) == nil {
		f.addFields(question, "", value)
	} else if header := csvHeader.FindString(out); header != "" {
		for i, column := range strings.Split(strings.TrimSpace(header), ",") {
			f.add(question, "gives", column, "as column", fmt.Sprint(i+1))
		}
	}
}

func (f facts) addFields(question, path string, value any) {
	kind := strings.NewReplacer("float64", "number", "<nil>", "null").Replace(fmt.Sprintf("%T", value))
	switch value := value.(type) {
	case map[string]any:
		kind = "object"
		for name, field := range value {
			f.addFields(question, path+"."+name, field)
		}
	case []any:
		kind = "list"
		for _, item := range value {
			f.addFields(question, path+"[]", item)
		}
	}
	f.add(question, "gives the", kind, "$"+path)
}
