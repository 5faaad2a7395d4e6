package gtfs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/dates"
	"github.com/hubwalk/hubwalk/internal/base/table"
)

// Service is a set of dates.
type Service struct {
	Weekdays       uint8 // bit n is time.Weekday n
	First, Last    Date  // both included
	Added, Removed []Date
}

// RunsOn reports whether a date is in the set.
func (s *Service) RunsOn(date Date) bool {
	if _, added := slices.BinarySearch(s.Added, date); added {
		return true
	}
	_, removed := slices.BinarySearch(s.Removed, date)
	return !removed && s.First <= date && date <= s.Last && s.Weekdays>>date.utc().Weekday()&1 != 0
}

// Ends returns some dates of the set, among them the first and the last.
func (s *Service) Ends() []Date {
	var ends []Date
	if n := len(s.Added); n > 0 {
		ends = append(ends, s.Added[0], s.Added[n-1])
	}
	first, last := s.First, s.Last
	for s.Weekdays != 0 && first <= last {
		switch {
		case !s.RunsOn(first):
			first++
		case !s.RunsOn(last):
			last--
		default:
			return append(ends, first, last)
		}
	}
	return ends
}

// service is a Service that is being read.
type service struct {
	Service
	damaged bool // one of its rows was left out
}

// lost reports whether the service has no dates for want of a row that was left out.
func (s *service) lost() bool { return s.damaged && s.Weekdays == 0 && len(s.Added) == 0 }

type exception struct {
	date  Date
	line  uint32
	added bool
}

var weekdays = []string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}

func (r *reader) readCalendars() error {
	err := r.each(calendarFile, append([]string{"service_id", "start_date", "end_date"}, weekdays...), r.readCalendarRow)
	if err == nil {
		err = r.readExceptions()
	}
	for _, s := range r.services.items {
		r.feed.Schedule.Services = append(r.feed.Schedule.Services, s.Service)
	}
	return err
}

func (r *reader) readCalendarRow(t *row) error {
	s, ok, err := weeklyService(t)
	if index, seen := r.services.ids.Find(t.cell("service_id")); seen && r.services.items[index].damaged {
		r.services.items[index] = service{s, !ok}
	} else if ok || !seen && len(t.cell("service_id")) > 0 {
		r.services.add(t, service{s, !ok})
	}
	return err
}

// weeklyService reads a row of calendar.txt, or rejects it.
func weeklyService(t *row) (s Service, ok bool, err error) {
	if s.First, ok, err = t.date("start_date"); ok {
		s.Last, ok, err = t.date("end_date")
	}
	if !ok {
		return Service{}, false, err
	}
	if s.Last < s.First {
		t.reject("end_date", "on or after start_date")
		return Service{}, false, nil
	}
	for day, column := range weekdays {
		runs, ok := t.number(column, 0, 1)
		if !ok {
			return Service{}, false, nil
		}
		if len(t.cell(column)) == 0 {
			t.note(badValue, "%s is empty, and is read as 0", column)
		}
		s.Weekdays |= uint8(runs) << day
	}
	return s, true, nil
}

// date reads a date, or rejects the row. An ambiguous date is an error, since the others are then in doubt too.
func (t *row) date(column string) (Date, bool, error) {
	date, err := dates.Parse(t.text(column))
	if errors.Is(err, dates.ErrAmbiguous) {
		return 0, false, fmt.Errorf("%s %.40q is ambiguous: write dates as YYYYMMDD", column, t.cell(column))
	}
	if err != nil {
		t.reject(column, "a date such as 20230911")
	}
	return DateOf(date), err == nil, nil
}

func (r *reader) readExceptions() error {
	const added, removed = 1, 2
	var exceptions table.Groups[exception]
	err := r.each(calendarDatesFile, []string{"service_id", "date", "exception_type"}, func(t *row) error {
		if r.wantedServices != nil && !r.wantedServices.has(t.Bytes(t.key)) {
			return nil
		}
		index, ok := r.services.ids.Find(t.cell("service_id"))
		if !ok {
			if index = int32(len(r.services.items)); !r.services.add(t, service{}) {
				return nil
			}
		}
		date, ok, err := t.date("date")
		var kind int64
		if ok {
			kind, ok = t.number("exception_type", added, removed)
		}
		if ok {
			exceptions.Add(index, exception{date, uint32(t.Line()), kind == added})
		} else {
			r.services.items[index].damaged = true
		}
		return err
	})
	for index, list := range exceptions.All(len(r.services.items)) {
		s := &r.services.items[index]
		slices.SortFunc(list, func(a, b exception) int { return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.line, b.line)) })
		for i, e := range list {
			switch {
			case i > 0 && e.date == list[i-1].date:
				r.note(duplicateID, calendarDatesFile, int(e.line), r.services.ids.List[index], "an earlier row is for %s too, and is kept", e.date)
			case e.added:
				s.Added = append(s.Added, e.date)
			default:
				s.Removed = append(s.Removed, e.date)
			}
		}
	}
	return err
}
