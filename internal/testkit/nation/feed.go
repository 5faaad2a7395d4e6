package main

import (
	"fmt"
	"io"
	"time"
)

const (
	tripsPerService = 100
	timingsPerLine  = 16 // each way
)

// firstDate is a Monday.
var firstDate = time.Date(2024, time.March, 4, 0, 0, 0, 0, time.UTC)

type table struct {
	name  string
	write func(io.Writer)
}

func (c country) tables() []table {
	return []table{
		{"agency.txt", func(w io.Writer) { fmt.Fprintln(w, "agency_name,agency_timezone\nInvented,Europe/Berlin") }},
		{"stops.txt", c.writeStops}, {"routes.txt", c.writeRoutes}, {"calendar.txt", c.writeCalendar}, {"calendar_dates.txt", c.writeHolidays},
		{"trips.txt", c.writeTrips}, {"stop_times.txt", c.writeStopTimes}, {"transfers.txt", c.writeTransfers},
	}
}

func (at corner) String() string {
	return fmt.Sprintf("xx:%05d:%d", int(at)/corners, 1000+int(at)%corners)
}

// trip is numbered through all lines. Even ones go out, and the next comes back with the same vehicle.
type trip int

func (c country) trips() trip        { return trip(c.lines()) * 2 * tripsPerLine }
func (c country) services() int      { return int(c.trips()) / tripsPerService }
func (t trip) line() line            { return line(t / (2 * tripsPerLine)) }
func (t trip) way() int              { return int(t % 2) }
func (t trip) String() string        { return fmt.Sprintf("%d.T0.%d-j24-1.%d.H", int(t), t.line(), t.way()) }
func (t trip) ofTheDay() int         { return int(t) / 2 % tripsPerLine }
func (c country) service(t trip) int { return int(scatter(int(t)/2, 3) * float64(c.services())) }

func (c country) writeStops(w io.Writer) {
	fmt.Fprintln(w, "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code")
	for at := range c.corners() {
		lat, lon := c.position(at)
		name := fmt.Sprintf("Town %d Square %d", int(at)/corners, int(at)%corners)
		fmt.Fprintf(w, "%s,%s,%.6f,%.6f,1,,\n", at, name, lat, lon)
		for way := range 2 {
			fmt.Fprintf(w, "%s:%d,%s,%.6f,%.6f,0,%[1]s,%[2]d\n", at, way, name, lat+block/10*float64(way), lon)
		}
	}
}

func (c country) writeRoutes(w io.Writer) {
	fmt.Fprintln(w, "route_id,route_short_name,route_type")
	for l := range c.lines() {
		kind := 3
		if l.isTrain() {
			kind = 2
		}
		fmt.Fprintf(w, "%d,%d,%d\n", l, l%1000, kind)
	}
}

func date(day int) string { return firstDate.AddDate(0, 0, day).Format("20060102") }

func (c country) writeCalendar(w io.Writer) {
	fmt.Fprintln(w, "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date")
	weeks := []string{"1,1,1,1,1,0,0", "1,1,1,1,1,1,1", "1,1,1,1,1,1,0", "0,0,0,0,0,1,1"}
	for s := range c.services() {
		fmt.Fprintf(w, "%d,%s,%s,%s\n", s, weeks[s%len(weeks)], date(0), date(363))
	}
}

func (c country) writeHolidays(w io.Writer) {
	fmt.Fprintln(w, "service_id,date,exception_type")
	for s := range c.services() {
		for week := range 52 {
			fmt.Fprintf(w, "%d,%s,2\n", s, date(7*week+int(7*scatter(s, week))))
		}
	}
}

func (c country) writeTrips(w io.Writer) {
	fmt.Fprintln(w, "route_id,service_id,trip_id,trip_headsign,block_id")
	for t := range c.trips() {
		vehicle := ""
		if t.ofTheDay()%10 == 0 {
			vehicle = fmt.Sprint(int(t) / 2)
		}
		fmt.Fprintf(w, "%d,%d,%s,To %s,%s\n", t.line(), c.service(t), t, c.stop(t, callsPerTrip-1), vehicle)
	}
}

// stop returns the station of a trip's call.
func (c country) stop(t trip, i int) corner {
	if t.way() == 1 {
		i = callsPerTrip - 1 - i
	}
	return c.call(t.line(), i)
}

func (c country) writeStopTimes(w io.Writer) {
	fmt.Fprintln(w, "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type,stop_headsign,shape_dist_traveled")
	minute := 0
	for t := range c.trips() {
		if minute += 5; t.way() == 0 {
			minute = 300 + 22*t.ofTheDay() + int(20*scatter(int(t.line()), 4))
		}
		id, timing, hop := t.String(), int(t.line())*timingsPerLine+t.ofTheDay()%timingsPerLine, 1
		if t.line().isTrain() {
			hop = 4
		}
		for i := range callsPerTrip {
			minute += hop + int(2*scatter(timing, 10+2*i+t.way()))
			clock := fmt.Sprintf("%02d:%02d:00", minute/60, minute%60)
			fmt.Fprintf(w, "%q,%[2]q,%[2]q,\"%s:%d\",%d,0,0,\"\",\"%d.00\"\n", id, clock, c.stop(t, i), t.way(), i, 330*hop*i)
		}
	}
}

// writeTransfers gives each station a minimum time, and one train in ten a timed change to a bus line.
func (c country) writeTransfers(w io.Writer) {
	fmt.Fprintln(w, "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_route_id")
	for at := range c.corners() {
		fmt.Fprintf(w, "%s,%[1]s,2,120,,\n", at)
	}
	for t := range c.trips() {
		if t.line().isTrain() && t.ofTheDay()%10 == 5 {
			at := c.stop(t, side)
			fmt.Fprintf(w, "%s,%[1]s,1,,%s,%d\n", at, t, int(at)/corners*linesPerTown+side/2)
		}
	}
}
