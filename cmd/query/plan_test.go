package main

import (
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
)

func TestPlan(t *testing.T) {
	equal(t, "brief", ask(t, "", "plan --at 08:00 --format brief"+doorToDoor), `Mon 08:02:27  Mon 08:33:00  30 min 33 s  2 rides, 6 min 22 s on foot  bus 1 > bus 2
Mon 08:12:27  Mon 08:43:00  30 min 33 s  2 rides, 6 min 22 s on foot  bus 1 > bus 2
Mon 08:22:27  Mon 08:53:00  30 min 33 s  2 rides, 6 min 22 s on foot  bus 1 > bus 2
`)
	equal(t, "batch", ask(t, "source,destination,departure_time\n\"48.1905,1.5990\",Stade,08:00\n", "batch - --algo plan --count 2"),
		"query,departure,arrival,rides,walk\n0,28947,30780,2,382\n0,29547,31380,2,382\n")
	equal(t, "none", ask(t, "", "plan --at 08:00 --format brief --max-duration 1m"+doorToDoor),
		"No journey: the best journey needs 33 min from the time asked for, and the maximum duration is 1 min.\n")
	equal(t, "one who hates walking", summary(t, "plan --at 08:00 --count 1 --walk-penalty 20"+doorToDoor), "08:12:27 08:43:00 4 93")
	equal(t, "one who hates changing", summary(t, "plan --at 08:00 --count 1 --change-penalty 2h"+doorToDoor), "08:02:27 08:45:50 1 1763")
	for _, flag := range []string{"--count 0", "--count 51", "--count 1.5", "--walk-penalty NaN", "--walk-penalty=-1", "--change-penalty 5"} {
		if r := run(t, town, "", "plan --at 08:00 "+flag+doorToDoor); r.status != cli.WrongCall || !strings.Contains(r.err, flag[:7]) {
			t.Errorf("%s: got %+v, want a wrong call", flag, r)
		}
	}
}
