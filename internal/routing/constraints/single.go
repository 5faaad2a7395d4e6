package constraints

import (
	"iter"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// Ticket says how a traveller came to be aboard a run of the open route.
type Ticket struct {
	Run, On  int32
	Walk     model.Seconds // so far, if the search minds it
	Previous route.RideID  // the ride before, if the search knows it
	Seated   bool
	Cost     Cost
}

// Single is a run to be ridden by itself: by someone who stays seated into it, or else by whoever can get on.
type Single struct {
	index.RunID
	Seat Ticket // if Seat.Seated; its Run and On are set when the route is open
}

// SingleRuns lists the runs that the first phase of a round has to ride one by one. RAPTOR rides only the earliest run
// of a route that it can catch. But a later one may go on as another trip, or be allowed a change that the earliest is not.
// The zero value is ready for Reset.
type SingleRuns struct {
	arrivals *arrivals
	side     *index.RuleSide

	list    []Single
	listed  map[index.RunID]bool // the runs of the list that have no seat
	retries []index.RunID
	parties []entry // scratch

	passed []passage
	newest []int32 // per stay-seated transfer: its last passage, counted from 1
}

// passage is someone who has taken a stay-seated transfer.
type passage struct {
	transfer, older int32
	walk            model.Seconds
	cost            Cost
}

// Keeper is a Times, a Rounds or a Bags.
type Keeper interface{ base() *arrivals }

func (l *arrivals) base() *arrivals { return l }

// Reset follows that of the search's keeper of the rules.
func (s *SingleRuns) Reset(keeper Keeper) {
	s.arrivals = keeper.base()
	s.side = Side(s.arrivals.rules, s.arrivals.settings.Backward)
	for _, p := range s.passed {
		s.newest[p.transfer] = 0
	}
	s.list, s.retries, s.passed = s.list[:0], s.retries[:0], s.passed[:0]
	if seats := len(s.side.StaySeated.Items); len(s.newest) < seats {
		s.newest = make([]int32, seats)
	}
	if s.listed == nil {
		s.listed = map[index.RunID]bool{}
	}
	clear(s.listed)
}

// AfterAlighting follows an arrival at a stop that NamesRuns. It lists the later runs that come there before a time,
// and are the first that the rules treat as they do.
func (s *SingleRuns) AfterAlighting(open *route.Route, run, position int, before model.Seconds) {
	comes := func(run int) bool { return run < len(open.Runs) && open.Time(open.Off(run), position) < before }
	if !comes(run + 1) {
		return
	}
	s.parties = s.parties[:0]
	for later := run; comes(later); later++ {
		end := End{open.Calls[position].Stop(), open.Identity(later)}
		n := s.arrivals.named(s.arrivals.off, end)
		if slices.ContainsFunc(s.parties, func(e entry) bool { return s.arrivals.alike(&e, n.party, end.Who) }) {
			continue
		}
		if later > run {
			s.add(open.RunID(later))
		}
		// A run that nobody is known to be on stands for no other: its passengers may be refused.
		if later == run || !s.mayRefuse(open, later) {
			s.parties = append(s.parties, entry{Arrival: Arrival{End: end}, named: n})
		}
	}
}

// mayRefuse reports whether some rule for getting on names a run of the open route.
func (s *SingleRuns) mayRefuse(open *route.Route, run int) bool {
	return open.Identity(run) != (index.Identity{})
}

func (s *SingleRuns) add(run index.RunID) {
	if !s.listed[run] {
		s.listed[run] = true
		s.list = append(s.list, Single{RunID: run})
	}
}

// AtEnd lets a passenger stay seated at the end of a run, or of any later one before a limit that they could have waited
// for, if it ends before a time. record notes their ride to the end of the route.
func (s *SingleRuns) AtEnd(open *route.Route, held Ticket, limit int, before model.Seconds, record func(Ticket) route.RideID) {
	for transfer, run := range open.Seats(s.side, int(held.Run)) {
		switch {
		case run >= limit || open.Time(open.Off(run), open.Last()) >= before:
			return
		case s.hasPassed(transfer, held):
		case run != int(held.Run) && !s.boardsAlike(open, held, run):
			s.add(open.RunID(run))
		default:
			s.passed = append(s.passed, passage{int32(transfer), s.newest[transfer], held.Walk, held.Cost})
			s.newest[transfer] = int32(len(s.passed))
			ticket := held
			ticket.Run = int32(run)
			seat := Ticket{Walk: held.Walk, Cost: held.Cost, Previous: record(ticket), Seated: true}
			s.list = append(s.list, Single{s.side.StaySeated.Items[transfer].Other, seat})
		}
	}
}

// boardsAlike reports whether the rules for getting on treat another run of the open route as they do that of a ticket.
func (s *SingleRuns) boardsAlike(open *route.Route, held Ticket, other int) bool {
	l, stop := s.arrivals, open.Calls[held.On].Stop()
	if !l.rules.Named() {
		return true
	}
	own, end := End{stop, open.Identity(int(held.Run))}, End{stop, open.Identity(other)}
	return l.alike(&entry{Arrival: Arrival{End: own}, named: l.named(l.on, own)}, l.named(l.on, end).party, end.Who)
}

func (s *SingleRuns) hasPassed(transfer int, t Ticket) bool {
	for i := s.newest[transfer]; i > 0; i = s.passed[i-1].older {
		if p := &s.passed[i-1]; p.walk <= t.Walk && p.cost <= t.Cost {
			return true
		}
	}
	return false
}

// Retry lists a run of the open route again in the next round.
func (s *SingleRuns) Retry(open *route.Route, run int) {
	s.retries = append(s.retries, open.RunID(run))
}

// Drain opens the route of each listed run, and yields a ticket for it, also for those that are listed meanwhile.
// Unless the ticket is Seated, only its Run is set. It ends the first phase of a round, since staying seated is no new ride.
func (s *SingleRuns) Drain(open *route.Route) iter.Seq[Ticket] {
	return func(yield func(Ticket) bool) {
		for i := 0; i < len(s.list); i++ { //nolint:intrange // it grows meanwhile
			single := s.list[i]
			open.Open(single.Route)
			single.Seat.Run, single.Seat.On = int32(open.Stored(int(single.Run))), int32(open.First())
			if !yield(single.Seat) {
				break
			}
		}
		s.list = s.list[:0]
		clear(s.listed)
		for _, run := range s.retries {
			s.add(run)
		}
		s.retries = s.retries[:0]
	}
}
