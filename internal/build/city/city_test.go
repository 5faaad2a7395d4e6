package city

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

func load(t *testing.T, text string) (City, string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my town.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	c, err := Load(path)
	return c, filepath.Dir(path), err
}

func TestEveryKey(t *testing.T) {
	const text = `date = 2023-09-11
days = 3
zone = "Europe/Lisbon"
model = "paper"
area = "my area.geojson"
elevation = "heights"
[osm]
path = "data/São Bento.osm"
[[gtfs]]
url = "https://example.org/feeds/bus.zip?key=${KEY}"
headers = { Authorization = "Bearer ${TOKEN}" }
max_stale = "2d"
attribution = "The bus company"
[[gtfs]]
name = "rail"
path = "/data/rail"
agencies = ["CP", "Metro do Porto"]
bikes = "allowed"
[bicycle]
speed = 18
[walking]
speed = 5
[transfers]
radius = 0
max_edges = 1_000
[gate]
max_drop = 0.1
[download]
retries = 0
timeout = "5s"
deadline = "1h30m"
`
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"plain": text, "UTF-16": utf16, "Windows": "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"a list of extracts": strings.Replace(text, "[osm]", "[[osm]]", 1),
		"a dotted key":       strings.Replace(text, "[osm]\n", "osm.", 1),
		"a list of heights":  strings.Replace(text, `"heights"`, `["heights"]`, 1),
		"a table of heights": strings.Replace(text, "elevation =", "[elevation]\npath =", 1),
		"tables of heights":  strings.Replace(text, "elevation =", "[[elevation]]\npath =", 1),
		"inline tables":      strings.Replace(text, `"heights"`, `[{ path = "heights" }]`, 1),
		"quoted date":        strings.Replace(text, "2023-09-11", `"2023-09-11"`, 1), "GTFS date": strings.Replace(text, "2023-09-11", "20230911", 1),
	} {
		got, dir, err := load(t, text)
		want := City{
			Name: "my town", Date: "2023-09-11", Days: 3, Zone: "Europe/Lisbon", Model: "paper",
			Extracts: []Source{{Path: filepath.Join(dir, "data", "São Bento.osm")}}, Area: Area(filepath.Join(dir, "my area.geojson")),
			GTFS: []Source{{
				Name: "bus", URL: "https://example.org/feeds/bus.zip?key=${KEY}", Attribution: "The bus company",
				Headers: map[string]string{"Authorization": "Bearer ${TOKEN}"}, MaxStale: Duration(48 * time.Hour),
			}, {Name: "rail", Path: "/data/rail", Agencies: []string{"CP", "Metro do Porto"}, Bikes: "allowed"}},
			Elevation: []Source{{Path: filepath.Join(dir, "heights")}}, Bicycle: Bicycle{Speed: 18},
			Walking: Walking{Speed: 5}, Transfers: Transfers{MaxEdges: 1000}, Gate: defaultGate(), Keep: 3,
			Download: Download{Timeout: Duration(5 * time.Second), Deadline: Duration(90 * time.Minute)},
		}
		want.Gate.MaxDrop = 0.1
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"dayz = 3":               "unknown key dayz; did you mean days?",
		"[walkng]\nspeed = 4":    "unknown key walkng; did you mean walking?",
		"[walking]\nsped = 4":    "unknown key walking.sped; did you mean walking.speed?",
		"speed = 4":              "did you mean walking.speed?",
		"[osm]\ndays = 3":        "did you mean days, above the first table?",
		"[[gtfs]]\nsha265 = 'a'": "did you mean gtfs.sha256?",
		"[gate]\nthreshold = 1":  "unknown key gate.threshold; the keys there are max_drop",
		"osm = 'a.pbf'":          "write [osm]",
		"[gtfs]\npath = 'a.zip'": "write [[gtfs]]",
		"name = 'a'\ndays = '3'": "line 2",
		"days = 0":               "days: 0 is not between 1 and 366",
		"date = '01/02/2024'":    `"01/02/2024" is not a date`,
		"date = '2023-02-30'":    "is not a date",
		"travellers = ['pram']":  `travellers: "pram" is none of foot, wheelchair and bicycle`,
		"model = 'paper'\ntravellers = ['wheelchair']": "needs the model rider",
		"[walking]\nwheelchair_speed = 0.1":            "walking.wheelchair_speed",
		"zone = 'Paris'":                               `zone: "Paris"`,
		"[walking]\nspeed = nan":                       "walking.speed",
		"[gate]\nmax_drop = 30":                        "gate.max_drop (a share): 30 is not between 0 and 1",
		"[download]\ntimeout = 30":                     `"30" is not a duration`,
		"[osm]":                                        "osm: give either a path or a url",
		"[osm]\nurl = 'ftp://a/b'":                     "not an http or https address",

		"[[osm]]\npath='a'\n[[osm]]":                                 "osm-2: give either a path or a url",
		"[[osm]]\npath='a'\n[[osm]]\npth='b'":                        "did you mean osm.path?",
		"model = 'paper'\ntravellers = ['bicycle']":                  "bicycle needs the model rider",
		"[bicycle]\nspeed = 0":                                       "bicycle.speed (km/h): 0 is not between 5 and 45",
		"[[gtfs]]\npath='a'\nbikes='yes'":                            `write "allowed"`,
		"[osm]\npath='a'\nbikes='allowed'":                           "bikes goes with a feed",
		"elevation = ''":                                             "elevation: give either a path or a url",
		"elevation = 3":                                              "elevation",
		"elevation = 'https://example.org/tiles/'":                   "not of a folder",
		"[elevation]\npth = 'a'":                                     "did you mean elevation.path?",
		"[osm]\npath='a'\nagencies=['b']":                            "agencies goes with a feed",
		"[[gtfs]]\npath='a'\nagencies=[]":                            "agencies is empty",
		"area = [2, 48, 1, 49]":                                      "is empty",
		"[osm]\npath='a'\nsha256='abc'":                              "64 hexadecimal digits",
		"[osm]\npath='a'\nmax_stale='1h'":                            "go with a url",
		"[[gtfs]]\nname='a:b'\npath='a'":                             "a name may hold only",
		"[[gtfs]]\nname='a'\npath='a'\n[[gtfs]]\nname='a'\npath='b'": "two feeds have this name",
		strings.Repeat("#", maxFileSize+1):                           "over the limit",
	} {
		_, _, err := load(t, text)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "my town.toml") {
			t.Errorf("%.60q: got %v, want the file and %q", text, err, want)
		}
	}
}

func TestFeedsAt(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("v=2.zip", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	got := FeedsAt([]string{"a/gtfs.zip", "b/gtfs.zip", "gtfs-2=c.zip", "my feed/", "v=2.zip", "x/y=z.zip", "http://host/f.zip?k=v"})
	want := []Source{
		{Name: "gtfs", Path: "a/gtfs.zip"}, {Name: "gtfs-3", Path: "b/gtfs.zip"}, {Name: "gtfs-2", Path: "c.zip"},
		{Name: "my-feed", Path: "my feed/"}, {Name: "v-2", Path: "v=2.zip"}, {Name: "y-z", Path: "x/y=z.zip"},
		{Name: "f", URL: "http://host/f.zip?k=v"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestShippedCities(t *testing.T) {
	for _, name := range []string{"demo", "paris", "london", "switzerland"} {
		c, err := Load(filepath.Join("..", "..", "..", "cities", name+".toml"))
		if err != nil || c.Demo == (len(c.Extracts) > 0 && len(c.GTFS) > 0) {
			t.Errorf("%s: %+v, %v; want either the demo or both kinds of source", name, c, err)
		}
	}
}
