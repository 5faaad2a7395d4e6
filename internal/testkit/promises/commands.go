package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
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
}

// calls lists command lines. A list of values in braces stands for each of them.
var calls = []string{
	"prep build --date " + date + " --out town",
	"prep build --date " + date + " --days 2 --out town",
	"prep rollback town",
	"prep verify town",
	"prep inspect town --json",
	"prep export town --out plain",
	"prep build --plain plain --out again",
	"query route" + stops + " --at " + at + " --algo {raptor,csa,mc} --format {text,json,geojson}",
	"query route" + doors + " --at " + at + " --walking {unrestricted,restricted} --arrive-by --format {json,geojson}",
	"query route" + doors + " --at " + at + " --max-duration 1m --format json",
	"query profile" + stops + " --at " + at + " --range 1h --algo {profile-raptor,profile-csa} --format {text,json,geojson}",
	"query walk" + doors + " --format {text,json,geojson}",
	"query isochrone town --from " + door + " --at " + at + " --algo {raptor,walk} --format {csv,json,geojson}",
	"query stops town --format {text,json,geojson,csv}",
	"query batch town queries.csv --algo {raptor,csa,mc,walk}",
	"query batch town queries.csv --algo {profile-raptor,profile-csa} --range 1h",
	"query matrix town places.csv --at " + at + " --algo {raptor,walk}",
	"query bench town --count 5 --algo raptor,profile-csa --range 1h --json",
}

// outputs runs the calls, which must succeed, and adds the fields or the columns of what they print.
func (t *tree) outputs() error {
	for name, text := range inputs {
		if err := os.WriteFile(filepath.Join(t.work, name), []byte(text), 0o644); err != nil {
			return err
		}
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
	return nil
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
