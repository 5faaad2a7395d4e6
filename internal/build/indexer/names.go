package indexer

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
)

func names(t *model.Timetable, vertexStop []model.StopID) (index.Names, error) {
	var n index.Names
	places, codes := addPlaces(&n, &t.Places, vertexStop)

	var lines, lineDetails []string
	for _, line := range t.Lines {
		lines = append(lines, line.ID, line.ShortName, line.LongName, line.Agency, line.Color)
		lineDetails = append(lineDetails, line.TextColor, line.AgencyID)
		n.LineType = append(n.LineType, int32(line.Type))
	}

	var trips, shortNames []string
	var tripLine []model.LineID
	var directions, leads, bikes []int32
	for _, route := range t.Routes {
		for _, trip := range route.Trips {
			trips, tripLine = append(trips, trip.ID, headsigns(&trip)), append(tripLine, trip.Line)
			shortNames, bikes = append(shortNames, trip.ShortName), append(bikes, int32(trip.Bikes))
			directions, leads = append(directions, int32(trip.Direction)), append(leads, int32(trip.Cut.Lead))
		}
	}
	n.TripLine, n.TripDirection, n.TripLead = narrow.Pack(tripLine), sparse(directions), sparse(leads)
	n.TripBikes = sparse(bikes)
	addSequences(&n, t.Routes)

	var errs [7]error
	n.Places, errs[0] = texts.Pack(places)
	n.Lines, errs[1] = texts.Pack(lines)
	n.Trips, errs[2] = texts.Pack(trips)
	n.Codes, errs[3] = sparseTexts(codes)
	n.LineDetails, errs[4] = sparseTexts(lineDetails)
	n.ShortNames, errs[5] = sparseTexts(shortNames)
	n.Termini, errs[6] = sparseTexts(addTermini(&n, t.Routes))
	return n, errors.Join(errs[:]...)
}

// sparseTexts packs strings, unless they are all empty.
func sparseTexts(all []string) (texts.Table, error) {
	if !slices.ContainsFunc(all, func(s string) bool { return s != "" }) {
		return texts.Table{}, nil
	}
	return texts.Pack(all)
}

// addTermini stores the last stops that trips do not call at, and returns their texts.
func addTermini(n *index.Names, routes []model.Route) (text []string) {
	var ofTrips []int32
	numbers := map[model.Terminus]int32{} // from 1
	for _, route := range routes {
		for i := range route.Trips {
			ofTrips = append(ofTrips, 0)
			t := route.Trips[i].Terminus
			if t == nil {
				continue
			}
			if numbers[*t] == 0 {
				text, n.TerminusPoints = append(text, t.ID, t.Name), append(n.TerminusPoints, t.Point)
				numbers[*t] = int32(len(n.TerminusPoints))
			}
			ofTrips[len(ofTrips)-1] = numbers[*t]
		}
	}
	n.TripTerminus = sparse(ofTrips)
	return text
}

func addSequences(n *index.Names, routes []model.Route) {
	var pool grouping.Pool[uint32]
	var lists []int32
	for _, route := range routes {
		for i := range route.Trips {
			lists = append(lists, pool.Add(route.Trips[i].Sequences))
		}
	}
	if len(pool.Lists.Items) > 0 {
		n.Sequences, n.TripSequences = pool.Lists, narrow.Pack(lists)
	}
}

// addPlaces stores the stops and the stations, and returns their texts and their codes.
func addPlaces(n *index.Names, places *model.Places, vertexStop []model.StopID) (text, codes []string) {
	byID := make([]int, len(places.Stations))
	for i := range byID {
		byID[i] = i
	}
	slices.SortFunc(byID, func(a, b int) int { return cmp.Compare(places.Stations[a].ID, places.Stations[b].ID) })
	number := map[model.StationID]model.StationID{} // from 1, so that NoStation gets 0
	for i, station := range byID {
		number[model.StationID(station)] = model.StationID(i + 1)
	}

	stations := make([]model.StationID, len(places.Stops))
	for v, stop := range places.Stops {
		text, n.Points = append(text, stop.ID, stop.Name, stop.Platform), append(n.Points, stop.Point)
		stations[v], codes = number[stop.Station], append(codes, stop.Code)
	}
	for _, i := range byID {
		station := places.Stations[i]
		text, n.Points = append(text, station.ID, station.Name, ""), append(n.Points, station.Point)
		codes = append(codes, station.Code)
	}
	n.StopStation = narrow.Pack(stations)
	n.Children = model.Group(len(byID), func(add func(int, model.StopID)) {
		for v, station := range stations {
			if station > 0 {
				add(int(station-1), vertexStop[v])
			}
		}
	})
	return text, codes
}

func headsigns(trip *model.Trip) string {
	clean := func(s string) string { return strings.ReplaceAll(s, index.HeadsignSeparator, " ") }
	if len(trip.StopHeadsigns) == 0 {
		return clean(trip.Headsign)
	}
	signs := make([]string, len(trip.StopHeadsigns))
	for i, sign := range trip.StopHeadsigns {
		signs[i] = clean(cmp.Or(sign, trip.Headsign))
	}
	return strings.Join(signs, index.HeadsignSeparator)
}
