package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
)

// cells returns a grid of the demo town, with some schools and jobs, and a last cell far from any street.
func cells(t *testing.T) (text string, amounts map[string][]float64) {
	t.Helper()
	text, amounts = "id,lat,lon,schools,jobs\n", map[string][]float64{}
	for i, row := range append(rows(ask(t, "", "grid --cell 900")), []string{"lake", "48.5", "1.6"}) {
		amounts[row[0]] = []float64{float64(i % 3), float64(i%5) * 2.5}
		text += fmt.Sprintf("%s,%v,%v\n", strings.Join(row, ","), i%3, amounts[row[0]][1])
	}
	amounts["lake"] = []float64{7, 0}
	return text[:strings.LastIndex(text, "lake")] + "lake,48.5,1.6,7,\n", amounts
}

func TestAccessIsTheSumOverTheMatrix(t *testing.T) {
	places, amounts := cells(t)
	weights := map[string]func(travel, within float64) float64{
		"step":        func(travel, within float64) float64 { return float64(1 - min(max(int(travel-within), 0), 1)) },
		"linear":      func(travel, within float64) float64 { return max(1-travel/within/2, 0) },
		"exponential": func(travel, within float64) float64 { return math.Pow(0.5, travel/within) },
	}
	for _, flags := range []string{"", " --arrive-by", " --arrive-by --walk-speed 3 --max-first-leg 6m"} {
		flags = " - --at 08:00 --window 10m --percentiles 20,90 --max-duration 50m" + flags
		matrix := rows(run(t, town, places, "matrix"+flags).out)
		for decay, weight := range weights {
			want := map[string]float64{}
			for _, pair := range matrix {
				for column, percentile := range []string{"20", "90"} {
					for kind, name := range []string{"schools", "jobs"} {
						for _, within := range []float64{600, 1500} {
							if travel, err := strconv.ParseFloat(pair[2+column], 64); err == nil {
								want[fmt.Sprint([]any{pair[0], name, percentile, within})] += amounts[pair[1]][kind] * weight(travel, within)
							}
						}
					}
				}
			}
			r := run(t, town, places, "access"+flags+" --opportunities schools,jobs --within 10m,25m --threads 3 --decay "+decay)
			equal(t, "header", strings.HasPrefix(r.out, "source,opportunity,percentile,within_seconds,value\n1,schools,20,600,"), true)
			equal(t, "rows", len(rows(r.out)), 8*len(amounts))
			for _, row := range rows(r.out) {
				if key := fmt.Sprint(row[:4]); math.Abs(decode[float64](t, row[4])-want[key]) > 1e-8 {
					t.Fatalf("%s, %s: got %v, want %v", flags, decay, row, want[key])
				}
			}
		}
	}
}

func TestAPlaceOffTheStreetsReachesOnlyItself(t *testing.T) {
	const places = "id,lat,lon,schools\nhome,48.1905,1.5990,1\nlake,48.5,1.6,7\nsea,48.6,1.6,\n"
	for line, want := range map[string]string{
		"matrix - --reached-only":                                 "home,home,0\nlake,lake,0\nsea,sea,0\n",
		"matrix - --reached-only --arrive-by":                     "home,home,0\nlake,lake,0\nsea,sea,0\n",
		"matrix - --shard 2/3":                                    "lake,home,\nlake,lake,0\nlake,sea,\n",
		"matrix - --shard 2/3 --arrive-by":                        "home,lake,\nlake,lake,0\nsea,lake,\n",
		"access - --opportunities schools --within 1h":            "home,schools,50,3600,1\nlake,schools,50,3600,7\nsea,schools,50,3600,0\n",
		"access - --opportunities schools --within 0 --arrive-by": "home,schools,50,0,1\nlake,schools,50,0,7\nsea,schools,50,0,0\n",
	} {
		r := run(t, town, places, line+" --at 08:00")
		_, got, _ := strings.Cut(r.out, "\n")
		equal(t, line, fmt.Sprint(r.status, got), fmt.Sprint(cli.Success, want))
		equal(t, "warnings", strings.Count(r.err, "warning"), 1)
		equal(t, r.err, strings.Contains(r.err, "2 places are off the streets, and reach only themselves; the first is standard input: line 3"), true)
	}
	r := run(t, town, "lat,lon\n1.5990,48.1905\n", "matrix - --at 08:00")
	equal(t, r.err, r.status == cli.Failure && strings.Contains(r.err, "line 2: 1.599,48.1905 is") && strings.Contains(r.err, "the latitude goes first"), true)
}

func TestShardsOfAccessMakeTheWhole(t *testing.T) {
	places, _ := cells(t)
	for _, direction := range []string{"", " --arrive-by"} {
		line := "access - --at 08:00 --window 5m --opportunities jobs --within 20m --decay linear" + direction
		var parts [][]string
		for shard := range 3 {
			parts = append(parts, rows(run(t, town, places, fmt.Sprintf("%s --shard %d/3", line, shard+1)).out)...)
			collection := decode[features](t, run(t, town, places, fmt.Sprintf("%s --shard %d/3 --format geojson", line, shard+1)).out)
			last := collection.Features[len(collection.Features)-1].Properties
			equal(t, "GeoJSON", fmt.Sprint(last["source"], " ", last["jobs_p50_20m"]), parts[len(parts)-1][0]+" "+parts[len(parts)-1][4])
		}
		whole := rows(run(t, town, places, line).out)
		slices.SortFunc(parts, slices.Compare)
		slices.SortFunc(whole, slices.Compare)
		equal(t, line, fmt.Sprint(parts), fmt.Sprint(whole))
	}
}

type features struct {
	Features []struct {
		Geometry struct {
			Type        string
			Coordinates any
		}
		Properties map[string]any
	}
}

func TestAmountsAreReadOrNamed(t *testing.T) {
	const home, point = "48.1905,1.5990", `"geometry":{"type":"Point","coordinates":[1.599,48.1905,12]}`
	for file, want := range map[string]string{
		"Lat;Lon;Day Care\n48,1905;1,5990;2,5\n48,1905;1,5990;1,250":                                         ",3.75\n",
		"lat,lon,day_care\n" + home + ",1.250\n" + home + ",\"0,5\"\n" + home + ",1e3":                       ",1001.75\n",
		`{"type":"Feature",` + point + `,"properties":{"Day care":"2,5"}}`:                                   ",2.5\n",
		`{"type":"Feature",` + point + `,"properties":{"day_care":1.125}}`:                                   ",1.125\n",
		`{"type":"Feature",` + point + `,"properties":{"day_care":null}}`:                                    ",0\n",
		"A title\nlat,lon,jobs\n" + home + ",1":                                                              "line 2: the header has no column day_care",
		"lat,lon,day_care\n" + home + ",1\n" + home + ",many":                                                `line 3: the column day_care holds "many", which is not a number`,
		"lat,lon,day_care\n" + home + ",\"1,250\"":                                                           `line 2: the column day_care holds "1,250", which may be thousands`,
		"lat;lon;day_care\n48,1905;1,5990;1.250":                                                             `line 2: the column day_care holds "1.250", which may be thousands`,
		"lat,lon,day_care\n" + home + ",1\n" + home + ",2,5":                                                 "line 3: ",
		`{"type":"Feature",` + point + `,"properties":{"jobs":1}}`:                                           "no feature has a property day_care",
		`{"type":"Feature",` + point + `,"properties":{"day_care":true}}`:                                    `feature 1: the column day_care holds "true"`,
		`{"type":"Feature","geometry":{"type":"Point","coordinates":[6e5,5e6]},"properties":{"day_care":1}}`: "save the file in WGS 84",
		`{"type":"Topology"}`:          `its type is "Topology"`,
		`{"type":"FeatureCollection",`: "it is not GeoJSON",
	} {
		r := run(t, town, file, "access "+write(t, "place\n"+home)+" - --at 08:00 --within 5m --opportunities day_care")
		if read := strings.HasPrefix(want, ","); read && !strings.HasSuffix(r.out, want) || !read && !strings.Contains(r.err, want) || read != (r.status == cli.Success) {
			t.Errorf("%s: got %+v, want %q", file, r, want)
		}
	}
}

func TestPlacesInGeoJSON(t *testing.T) {
	// The square's hole moves its centroid east. The centroid of the U lies between its arms, of which the eastern is wider.
	const places = `{"type":"FeatureCollection","features":[
		{"type":"Feature","id":7,"properties":{"n":1},"geometry":{"type":"Polygon","coordinates":[
			[[1.600,48.180],[1.604,48.180],[1.604,48.184],[1.600,48.184],[1.600,48.180]],
			[[1.600,48.180],[1.602,48.180],[1.602,48.184],[1.600,48.184],[1.600,48.180]]]}},
		{"type":"Feature","properties":{"name":"U"},"geometry":{"type":"MultiPolygon","coordinates":[
			[[[1.630,48.170],[1.631,48.170],[1.631,48.171],[1.630,48.170]]],
			[[[1.610,48.180],[1.610,48.190],[1.611,48.190],[1.611,48.180],[1.618,48.180],[1.618,48.190],[1.620,48.190],[1.620,48.180],[1.610,48.180]]]]}},
		{"type":"Feature","properties":null,"geometry":{"type":"MultiPoint","coordinates":[[1.599,48.1905]]}},
		{"type":"Feature","properties":null,"geometry":{"type":"LineString","coordinates":[[1.6,48.18],[1.61,48.18]]}},
		{"type":"Feature","properties":null,"geometry":null}]}`
	line := " " + write(t, "place\nStade\nobservatoire") + " --at 08:00"
	r := run(t, town, "\ufeff"+places, "matrix -"+line)
	equal(t, "rows", r.out, run(t, town, "id,lat,lon\n7,48.182,1.603\nU,48.185,1.619\n3,48.1905,1.599", "matrix -"+line).out)
	equal(t, r.err, strings.Contains(r.err, "feature 4: it is a LineString") && strings.Contains(r.err, "feature 5: it has no geometry"), true)

	drawn := decode[features](t, run(t, town, places, "access - --at 08:00 --opportunities n --within 90s --format geojson").out).Features
	equal(t, "shapes", fmt.Sprint(len(drawn), drawn[1].Geometry.Type, drawn[0].Properties), fmt.Sprint(3, "MultiPolygon", map[string]any{"n_p50_90s": 1, "source": "7"}))
}

func TestGrid(t *testing.T) {
	line := "matrix - " + write(t, "place\nStade") + " --at 08:00"
	equal(t, "both formats", ask(t, ask(t, "", "grid --format geojson"), line), ask(t, ask(t, "", "grid --cell 500"), line))
	for cell, want := range map[string]string{"0.5": "the limit is 10 million", "0": "a positive number", "NaN": "a positive number", "1e-320": "the limit"} {
		r := run(t, town, "", "grid --cell "+cell)
		equal(t, r.err, r.status == cli.WrongCall && strings.Contains(r.err, want), true)
	}
}

func TestIsochronesAgreeWithMatrices(t *testing.T) {
	stops, place := ask(t, "", "stops --format csv"), write(t, "place\nStade")
	for flags, header := range map[string]string{
		"": "arrival,seconds", " --arrive-by": "departure,seconds", " --window 9m --percentiles 10,90": "p10,p90", " --arrive-by --window 9m": "p50",
	} {
		files, stop := place+" -", 1
		if strings.Contains(flags, "arrive") {
			files, stop = "- "+place, 0
		}
		want := map[string]string{}
		for _, row := range rows(ask(t, stops, "matrix "+files+" --at 08:00 --max-duration 20m --reached-only"+flags)) {
			want[row[stop]] = row[len(row)-1]
		}
		list := ask(t, "", "isochrone --from Stade --at 08:00 --within 20m"+flags)
		equal(t, list, strings.HasPrefix(list, "stop_id,name,lat,lon,"+header+"\n") && len(rows(list)) > 5, true)
		for _, row := range rows(list) {
			got, ok := want[row[0]]
			equal(t, fmt.Sprint(flags, row), ok && got == row[len(row)-1], true)
			if flags == " --arrive-by" {
				equal(t, "departure", decode[int](t, row[4])+decode[int](t, row[5]), 8*3600)
			}
		}
	}
	equal(t, "--to", ask(t, "", "isochrone --to Stade --at 08:00 --arrive-by"), ask(t, "", "isochrone --from Stade --at 08:00 --arrive-by"))
	equal(t, "--to alone", run(t, town, "", "isochrone --to Stade --at 08:00").status, cli.WrongCall)
}

func TestTheBarOfProgress(t *testing.T) {
	p := progress{"access", "origins", 1, 4, 2 * time.Second}
	equal(t, "under way", strings.TrimSpace(p.bar()), "access [======                  ]  25%  1 of 4, 6s left")
	p.done = 4
	equal(t, "done", strings.TrimSpace(p.bar()), "access [========================] 100%  4 origins in 2.0 s")
}
