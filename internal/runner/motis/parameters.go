package motis

import (
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// maxText bounds a place or a name. Suggesting names for a text takes time in proportion to its length.
const maxText = 512

// parameters reads the values of a query string. It keeps the first error, so that its callers need not check each value.
type parameters struct {
	values  url.Values
	version int
	rules   request.Rules
	failure *error // shared with the parameters that these hold sealed
}

func newParameters(query string, version int, rules request.Rules) *parameters {
	values, err := url.ParseQuery(query)
	p := &parameters{values: values, version: version, rules: rules, failure: new(error)}
	if err != nil {
		p.fail("%v", err)
	}
	return p
}

func (p *parameters) fail(message string, args ...any) {
	if *p.failure == nil {
		*p.failure = invalid(message, args...)
	}
}

// value returns a parameter that is no list. It is empty if the parameter is absent.
func (p *parameters) value(name string) string {
	if count := len(p.values[name]); count > 1 {
		p.fail("%s is given %d times", name, count)
	}
	return p.values.Get(name)
}

func (p *parameters) require(names ...string) {
	for _, name := range names {
		if p.value(name) == "" {
			p.fail("the parameter %s is missing", name)
		}
	}
}

func (p *parameters) text(name string) string {
	text := p.value(name)
	if len(text) > maxText {
		p.fail("%s is longer than the limit of %d bytes", name, maxText)
	}
	return text
}

// list returns the items of a parameter that is repeated, joined by commas, or both. A list may be stated and empty.
func (p *parameters) list(name string) (items []string, stated bool) {
	items = strings.FieldsFunc(strings.Join(p.values[name], ","), func(r rune) bool { return r == ',' || r == ' ' })
	return items, p.values.Has(name)
}

// choices is list for items that must be among some.
func (p *parameters) choices(name string, known ...string) (items []string, stated bool) {
	items, stated = p.list(name)
	for _, item := range items {
		p.checkChoice(name, item, known)
	}
	return items, stated
}

// choice returns one of some words, or an empty one.
func (p *parameters) choice(name string, known ...string) string {
	word := p.value(name)
	if word != "" {
		p.checkChoice(name, word, known)
	}
	return word
}

func (p *parameters) checkChoice(name, word string, known []string) {
	if !slices.Contains(known, word) {
		p.fail("%s: %.40q is not supported; this server takes %s", name, word, strings.Join(known, ", "))
	}
}

func (p *parameters) truth(name string, usual bool) bool {
	text := p.value(name)
	if text == "" {
		return usual
	}
	truth, err := strconv.ParseBool(text)
	if err != nil {
		p.fail("%s: %.40q is neither true nor false", name, text)
	}
	return truth
}

// count returns a whole number from 0 on.
func (p *parameters) count(name string) (count int, stated bool) {
	text := p.value(name)
	if text == "" {
		return 0, false
	}
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		p.fail("%s: %.40q is not a whole number from 0 to %d", name, text, math.MaxInt32)
	}
	return int(n), true
}

// number returns a finite one from 0 on.
func (p *parameters) number(name string) (number float64, stated bool) {
	text := p.value(name)
	if text == "" {
		return 0, false
	}
	number, err := strconv.ParseFloat(text, 64)
	if inBounds := number >= 0 && number <= math.MaxFloat64; err != nil || !inBounds {
		p.fail("%s: %.40q is not a number from 0 on", name, text)
	}
	return number, true
}

// duration returns a count of units. One that is longer than any search comes as the longest.
func (p *parameters) duration(name string, unit time.Duration) (d time.Duration, stated bool) {
	count, stated := p.count(name)
	return time.Duration(min(int64(count), int64(transit.MaxDuration/unit))) * unit, stated
}

// time returns the request's time, or else the present second.
func (p *parameters) time() time.Time {
	text := p.value("time")
	if text == "" {
		return time.Now().Truncate(time.Second)
	}
	// A plus that was not escaped arrives as a space.
	at, err := time.Parse(time.RFC3339, strings.ReplaceAll(text, " ", "+"))
	if err != nil {
		p.fail("time: %.40q is not written as in 2024-03-04T07:00:00Z", text)
	}
	return at
}

// position returns a latitude and a longitude.
func (p *parameters) position(name string) (position transit.Position, stated bool) {
	text := p.text(name)
	if text == "" {
		return transit.Position{}, false
	}
	position, ok := parsePosition(text)
	if !ok {
		p.fail("%s: %.60q is not a latitude and a longitude", name, text)
	}
	return position, true
}

// parsePosition reads "latitude,longitude", and passes over a level after them.
func parsePosition(text string) (transit.Position, bool) {
	var numbers []float64
	for part := range strings.SplitSeq(text, ",") {
		number, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil {
			return transit.Position{}, false
		}
		numbers = append(numbers, number)
	}
	if len(numbers) != 2 && len(numbers) != 3 {
		return transit.Position{}, false
	}
	return transit.Position{Lat: numbers[0], Lon: numbers[1]}, math.Abs(numbers[0]) <= 90 && math.Abs(numbers[1]) <= 180
}

// refuseUnsupported fails for the parameters that would change the journeys of any endpoint, and that none can honour.
func (p *parameters) refuseUnsupported() {
	if via, _ := p.list("via"); len(via) > 0 {
		p.fail("via is not supported: ask for a plan to that stop, and for another from it")
	}
	for _, name := range []string{"requireCarTransport", "noCompulsoryReservation"} {
		if p.truth(name, false) {
			p.fail("%s is not supported: the timetable does not say which trips meet it", name)
		}
	}
	if factor, stated := p.number("transferTimeFactor"); stated && factor != 1 {
		p.fail("transferTimeFactor is not supported: use pedestrianSpeed or additionalTransferTime")
	}
}
