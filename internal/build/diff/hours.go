package diff

import "time"

// A timetable has shifted if it has moved by at least minShift hours, and at least minMoved of its departures
// fit their old hours only once that is undone.
const minShift, minMoved = 2, 0.1

// slot is an hour of a sampled date, on each side.
type slot struct {
	start time.Time // in the old artifact
	days  int       // from there to the new artifact's date
}

// at returns some time into the hour, which both sides' clocks show alike.
func (s slot) at(into time.Duration) [sides]time.Time {
	at := s.start.Add(into)
	return [sides]time.Time{at, at.AddDate(0, 0, s.days)}
}

func slotsOf(old, next *Survey, dates []DatePair) (slots []slot) {
	for _, p := range dates {
		date := DateOf(&old.Meta, p.day[oldSide])
		days := int(DateOf(&next.Meta, p.day[newSide]).Sub(date) / (24 * time.Hour))
		for h := 0; h < 24 && p.Sampled; h++ {
			slots = append(slots, slot{time.Date(date.Year(), date.Month(), date.Day(), h, 0, 0, 0, old.zone), days})
		}
	}
	return slots
}

// departuresAt returns the departures in the hour that holds a time.
func (s *Survey) departuresAt(t time.Time) int {
	if seconds := t.Unix() - s.Epoch; 0 <= seconds && seconds < int64(s.End) {
		return s.hours[seconds/int64(hour)]
	}
	return 0
}

// shiftHours returns by how many hours the timetable as a whole has moved, from -11 to 12, or else 0.
// A wrong time zone does that, and so does a clock of 12 hours.
func shiftHours(old, next *Survey, slots []slot) int {
	var before, after dayShape
	for _, s := range slots {
		at := s.at(0)
		before.add(s.start.Hour(), old.departuresAt(at[oldSide]))
		after.add(s.start.Hour(), next.departuresAt(at[newSide]))
	}
	best := 0
	for shift := -11; shift <= 12; shift++ {
		if before.misfit(&after, shift) < before.misfit(&after, best) {
			best = shift
		}
	}
	// A new timetable with other peaks fits some shift by chance, but not nearly as well as one that has only moved.
	unshifted, shifted := before.misfit(&after, 0), before.misfit(&after, best)
	if max(best, -best) < minShift || unshifted-shifted < minMoved || shifted > unshifted/2 {
		return 0
	}
	return best
}

// dayShape counts departures by the hour of the day.
type dayShape struct {
	hours [24]int
	total int
}

func (d *dayShape) add(hour, departures int) {
	d.hours[hour] += departures
	d.total += departures
}

func (d *dayShape) share(hour int) float64 {
	return float64(d.hours[(hour+24)%24]) / float64(max(d.total, 1))
}

// misfit returns the share of a day's departures that another day lacks, so many hours later.
func (d *dayShape) misfit(other *dayShape, shift int) (share float64) {
	for hour := range d.hours {
		share += max(d.share(hour)-other.share(hour+shift), 0)
	}
	return share
}
