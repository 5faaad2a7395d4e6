package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
)

func TestFiltersAndLiveUpdates(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"queries.csv": "source,destination,departure_time\ntanneurs,stade,08:20\n",
		"places.csv":  "place\ntanneurs\nstade\n",
		"late.txt":    `header { gtfs_realtime_version: "2.0" } entity { id: "1" trip_update { trip { trip_id: "2-0-weekday-0826" start_date: "20230911" } delay: 60 } }`,
		"gone.txt":    `header { gtfs_realtime_version: "2.0" } entity { id: "1" trip_update { trip { trip_id: "2-0-weekday-0826" start_date: "20230911" schedule_relationship: CANCELED } } }`,
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	const bus = " --from tanneurs --to stade --at 08:20 --max-duration 14m "
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"route" + bus + "--vehicles tram --vehicles bus --max-rides 1", cli.Success, "bus 2"},
		{"route" + bus + "--vehicles tram", cli.Success, "without the filter on vehicles (only tram)"},
		{"profile" + bus + "--avoid-lines 2 --max-rides 3", cli.Success, "without the filter on lines (not 2)."},
		{"route" + bus + "--max-rides 0", cli.Success, "without the limit on rides (0)"},
		{"route" + bus + "--max-rides 0 --vehicles tram", cli.Success, "rides (0) and the filter on vehicles"},
		{"plan --from 48.1905,1.5990 --to stade --at 08:00 --max-walk 0s", cli.Success, "without the limit on walking (0 s)"},
		{"route" + bus + "--max-duration 5m --vehicles tram", cli.Success, "maximum duration is 5 min; the search is also under the filter on vehicles"},
		{"departures --from tanneurs --at 08:20 --max-rides 0", cli.Success, "Nothing that the filters allow leaves"},
		{"walk --from gare-1 --to gare-2 --traveller wheelchair", cli.Success, "without the need for a step-free way"},
		{"route" + bus + "--traveller wheelchair", cli.Success, "not known to be accessible"},
		{"route" + bus + "--live gone.txt", cli.Success, "without the live updates"},
		{"route" + bus + "--live late.txt --algo csa", cli.Success, "live: 1 min late"},
		{"plan" + bus + "--live late.txt --format json", cli.Success, `"delay_seconds":60`},
		{"departures --from tanneurs --at 08:20 --live late.txt", cli.Success, "08:27:00 (1 min late)"},
		{"batch queries.csv --live late.txt", cli.Success, "0,30420,30840,1,0"},
		{"matrix places.csv --at 08:20 --live late.txt --max-rides 1", cli.Success, ",840"},
		{"isochrone --from tanneurs --at 08:20 --live late.txt", cli.Success, "1 trip updates matched, 0 added, 0 unmatched"},

		{"route" + bus + "--algo csa --max-rides 2", cli.WrongCall, "use raptor"},
		{"batch queries.csv --algo profile-csa --max-rides 2", cli.WrongCall, "use profile-raptor"},
		{"matrix places.csv --at 08:00 --max-walk 5m", cli.WrongCall, "use plan, or mc"},
		{"route" + bus + "--max-rides -1", cli.WrongCall, "from 0 on"},
		{"bench --vehicles buss", cli.WrongCall, `did you mean "bus"`},
		{"serve --listen 127.0.0.1:0 --avoid-lines Stade", cli.WrongCall, `did you mean "2"`},
		{"serve --listen 127.0.0.1:0 --live late.txt --live-interval 0s", cli.WrongCall, "more than 0"},
		{"route" + bus + "--live absent.pb", cli.Failure, "--live absent.pb"},
		{"route" + bus + "--live places.csv", cli.Failure, "no GTFS Realtime message"},
	} {
		if r := run(t, town, "", c.line); r.status != c.status || !strings.Contains(r.out+r.err, c.want) {
			t.Errorf("%s: status %d, want %d and %q in\n%s%s", c.line, r.status, c.status, c.want, r.out, r.err)
		}
	}
}

// recipeOf returns the first two blocks of a page of the manual: commands, and what the last of them prints.
func recipeOf(t *testing.T, name string) (commands, output string) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", name))
	if err != nil {
		t.Fatal(err)
	}
	blocks := strings.Split(string(page), "```")
	return blocks[1], blocks[3]
}

func TestTheRecipeOfWheelchairs(t *testing.T) {
	commands, output := recipeOf(t, "wheelchair.md")
	_, command, _ := strings.Cut(commands, "bin/query ")
	equal(t, command, "\n"+run(t, town, "", strings.Replace(command, "artifacts/demo", "", 1)).out, output)
}

func TestTheRecipeOfLiveUpdates(t *testing.T) {
	commands, output := recipeOf(t, "live.md")
	_, message, _ := strings.Cut(commands, "<<'END'\n")
	message, command, _ := strings.Cut(message, "END\nbin/query ")
	t.Chdir(t.TempDir())
	if err := os.WriteFile("late.txtpb", []byte(message), 0o600); err != nil {
		t.Fatal(err)
	}
	r := run(t, town, "", strings.Replace(command, "artifacts/demo", "", 1))
	equal(t, command, "\n"+r.err+r.out, output)
}
