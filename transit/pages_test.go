package transit_test

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

const pagesEachWay = 4

func earlier(p transit.Page) string { return p.Earlier }
func later(p transit.Page) string   { return p.Later }

var directions = map[string]func(transit.Page) string{"earlier": earlier, "later": later}

// turnPages returns a query's first page and up to pagesEachWay more, or the error of one that repeats a journey
// or shows one that a page before beats.
func turnPages(t *testing.T, network *transit.Network, q transit.Query, next func(transit.Page) string) (pages [][]transit.Journey, err error) {
	t.Helper()
	for cursor := ""; len(pages) <= pagesEachWay; {
		page, err := network.Plan(t.Context(), q, cursor)
		if err != nil {
			return nil, fmt.Errorf("page %d: %w", len(pages), err)
		}
		for _, j := range page.Journeys {
			for _, shown := range slices.Concat(pages...) {
				if noWorse(shown, j) || j.Rides == 0 && len(pages) > 0 {
					return nil, fmt.Errorf("page %d shows\n%s\nafter\n%s", len(pages), text([]transit.Journey{j}), text([]transit.Journey{shown}))
				}
			}
		}
		pages = append(pages, page.Journeys)
		cursor = next(page)
		if cursor == "" {
			break
		}
	}
	return pages, nil
}

func TestPagesRepeatNoJourney(t *testing.T) {
	test := func(t *testing.T, w *world, met tally) {
		for i := range 4 {
			if i == 3 {
				update(t, w.network, "", livetest.Message(t, time.Time{}, w.Disrupt(w.rand).Updates...))
			}
			from, options := w.place(), networktest.Pick(w.rand, w.options(), w.filtered())
			reach := w.Reach(from, options)
			for range 4 {
				to := w.farPlace(reach)
				q := w.query(from, to, options, reach.Rides(to), transit.Plan)
				w.wishes(&q)
				w.limit(q, reach.Rides(to))
				for name, next := range directions {
					pages, err := turnPages(t, w.network, q, next)
					if err == nil {
						err = w.checkPages(t, q, pages)
					}
					if err != nil {
						t.Fatalf("%s, count %d, going %s:\n%v", w.describe(q), q.Count, name, err)
					}
					met.note(fmt.Sprintf("three pages %s, arrive by %t", name, q.ArriveBy), len(pages) > 2 && len(pages[2]) > 0)
				}
			}
		}
	}
	eachWorld(t, 25, test)
	t.Run("grids", func(t *testing.T) { eachGrid(t, networktest.Wide, 20, test) })
}

// checkPages requires the first page to be the plan that Search gives, and each journey to be one that can be travelled.
func (w *world) checkPages(t *testing.T, q transit.Query, pages [][]transit.Journey) error {
	if want := text(search(t, w.network, q)); text(pages[0]) != want {
		return fmt.Errorf("the first page is\n%s\nand the plan\n%s", text(pages[0]), want)
	}
	for i, page := range pages {
		if len(page) > q.Count {
			return fmt.Errorf("page %d has %d journeys", i, len(page))
		}
		for _, j := range page {
			q.At, q.ArriveBy = j.Departure, false
			if err := w.Check(q, j); err != nil {
				return fmt.Errorf("page %d: %s: %w", i, text([]transit.Journey{j}), err)
			}
		}
	}
	return nil
}

// checkPagesOfACity turns the pages of plans from door to door at all hours.
func checkPagesOfACity(t *testing.T, network *transit.Network, queries int) {
	options, full := transit.DefaultOptions(), 0
	options.Paths = false
	for i, q := range doorToDoor(t, network, queries) {
		q.ArriveBy, q.Options = i%2 == 1, &options
		for name, next := range directions {
			pages, err := turnPages(t, network, q, next)
			if err != nil {
				t.Errorf("from %s to %s at %v, arrive by %t, going %s: %v", q.From.Position, q.To.Position, q.At, q.ArriveBy, name, err)
			}
			full += count(len(pages) > pagesEachWay)
		}
	}
	t.Logf("of %d plans in both directions, %d have all their pages", queries, full)
	if full < queries {
		t.Error("too few pages")
	}
}

// openShuttle opens a line that leaves A for Z every half hour from 06:00 to 11:30, on two days from a date.
func openShuttle(t *testing.T, date string) (*transit.Network, transit.Query) {
	t.Helper()
	rows := "network days=2 date=" + date + "\n"
	for minute := 0; minute < 360; minute += 30 {
		rows += fmt.Sprintf("trip t%d line=S days=0,1 A@6:%d Z@6:%d\n", minute, minute, minute+10)
	}
	network := open(t, networktest.Parse(t, rows).Write(t))
	options := transit.DefaultOptions()
	options.MaxDuration = 6 * time.Hour
	at := time.Date(2024, time.March, 5, 8, 50, 0, 0, time.UTC)
	return network, transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: at, Count: 2, Options: &options}
}

func departures(journeys []transit.Journey) string {
	var times []string
	for _, j := range journeys {
		times = append(times, j.Departure.Format("15:04"))
	}
	return strings.Join(times, " ")
}

func TestPagesOfALineLeaveOutNoVehicle(t *testing.T) {
	network, q := openShuttle(t, "2024-03-04")
	for _, c := range []struct {
		arriveBy  bool
		direction string
		want      []string
	}{
		{false, "later", []string{"09:00 09:30", "10:00 10:30", "11:00 11:30", ""}},
		{false, "earlier", []string{"09:00 09:30", "08:30 08:00", "07:30 07:00", "06:30 06:00", ""}},
		{true, "later", []string{"08:30 08:00", "09:00 09:30", "10:00 10:30", "11:00 11:30", ""}},
		{true, "earlier", []string{"08:30 08:00", "07:30 07:00", "06:30 06:00", ""}},
	} {
		q.ArriveBy = c.arriveBy
		pages, err := turnPages(t, network, q, directions[c.direction])
		var got []string
		for _, page := range pages {
			got = append(got, departures(page))
		}
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s, arrive by %t: got %q and %v, want %q", c.direction, c.arriveBy, got, err, c.want)
		}
	}
}

func laterCursor(t *testing.T, network *transit.Network, q transit.Query) string {
	t.Helper()
	page, err := network.Plan(t.Context(), q, "")
	if err != nil || page.Later == "" {
		t.Fatalf("got %+v, %v", page, err)
	}
	return page.Later
}

func TestACursorServesTheNextNightsArtifactWhileThatHasItsDate(t *testing.T) {
	network, q := openShuttle(t, "2024-03-04")
	cursor := laterCursor(t, network, q)
	q.At = time.Time{} // the cursor has the time
	next, _ := openShuttle(t, "2024-03-05")
	if page, err := next.Plan(t.Context(), q, cursor); err != nil || departures(page.Journeys) != "10:00 10:30" {
		t.Errorf("the next night: got %q, %v", departures(page.Journeys), err)
	}
	tooLate, _ := openShuttle(t, "2024-03-06")
	if _, err := tooLate.Plan(t.Context(), q, cursor); !errors.As(err, new(*transit.DateError)) {
		t.Errorf("the night after: got %v, want a DateError", err)
	}
}

func TestADamagedCursorIsRefused(t *testing.T) {
	network, q := openShuttle(t, "2024-03-04")
	good := laterCursor(t, network, q)
	damaged := []string{" ", good + "A", good + "=", good + "\n", good + good, "é", strings.Repeat("A", 1<<20)}
	for i := range good {
		other := "A"
		if good[i] == 'A' {
			other = "B"
		}
		damaged = append(damaged, good[:i]+other+good[i+1:], good[:i]+good[i+1:])
		if i > 0 {
			damaged = append(damaged, good[:i])
		}
	}
	for _, cursor := range damaged {
		_, err := network.Plan(t.Context(), q, cursor)
		if !errors.Is(err, transit.ErrInvalidQuery) || !strings.Contains(err.Error(), "cursor") || len(err.Error()) > 200 {
			t.Errorf("%.60q: got %.300v", cursor, err)
		}
	}
}

// forgedCursor has a right checksum, whatever its numbers.
func forgedCursor(numbers []int64) string {
	var data []byte
	for _, n := range numbers {
		data = binary.AppendVarint(data, n)
	}
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
}

func TestAForgedCursorIsRefusedOrGivesRealJourneys(t *testing.T) {
	network, q := openShuttle(t, "2024-03-04")
	r, met := rand.New(rand.NewPCG(1, 9)), tally{}
	number := func(usual int64) int64 {
		if r.IntN(5) > 0 {
			return usual
		}
		return networktest.Pick(r, 0, -1, usual+1<<32, math.MaxInt32, math.MinInt32, math.MaxInt64, math.MinInt64, r.Int64())
	}
	for range 2000 {
		numbers := []int64{number(networktest.Pick[int64](r, 1, -1)), number(q.At.Unix())}
		for range networktest.Pick(r, 0, 0, 1, 2, 4, 200) {
			numbers = append(numbers, number(r.Int64N(7200)-3600))
		}
		page, err := network.Plan(t.Context(), q, forgedCursor(numbers))
		refused, outside := errors.Is(err, transit.ErrInvalidQuery), errors.As(err, new(*transit.DateError))
		unreal := slices.ContainsFunc(page.Journeys, func(j transit.Journey) bool {
			return j.Rides != 1 || j.Departure.Minute()%30 != 0 || j.Departure.Sub(time.Unix(numbers[1], 0)).Abs() > 6*time.Hour
		})
		if err != nil && !refused && !outside || unreal {
			t.Fatalf("%v: got %v and\n%s", numbers, err, text(page.Journeys))
		}
		met.note("refusal", refused)
		met.note("time outside the dates", outside)
		met.note("answer", len(page.Journeys) > 0)
	}
	for what, n := range met {
		if n == 0 {
			t.Errorf("no %s", what)
		}
	}
}
