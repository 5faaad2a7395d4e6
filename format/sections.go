package format

import (
	"slices"
	"unsafe"

	"github.com/hubwalk/hubwalk/internal/artifact/envelope"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const metaTag = "meta"

// meta is the section that holds all that is not an array.
type meta struct {
	index.Meta
	Speed geo.Speed   `json:"speed"`
	Fleet index.Fleet `json:"fleet"`
}

func (m *meta) apply(n *index.Network) {
	n.Meta, n.Connections.Fleet = m.Meta, m.Fleet
	describe := func(w *index.Walking, counts index.Counts, speed geo.Speed) {
		w.Counts, w.Streets.Vertices, w.Streets.Speed = counts, counts.Vertices, speed
	}
	if describe(&n.Walking, m.Counts, m.Speed); m.Wheelchair != nil {
		describe(&n.Wheelchair.Walking, m.Wheelchair.Counts, m.Wheelchair.Speed)
	}
	if m.Bicycle != nil {
		describe(&n.Bicycle, m.Bicycle.Counts, m.Speed)
	}
}

// field ties a section to an array of a network, for the writer and the reader alike.
type field struct {
	tag   string
	codec envelope.Codec
	bytes func() []byte     // the array's memory
	point func([]byte) bool // makes the array a view of a section, if its length fits
	// sparse sections are left out when they are empty, so a file from before their time reads the same way.
	sparse bool
}

// fields lists the sections, in the order of the file.
func fields(n *index.Network) []field {
	added := slices.Concat(sinceVersion2(n), sinceVersion3(n), travellerFields(n))
	for i := range added {
		added[i].sparse = true
	}
	return append(sinceVersion1(n), added...)
}

// sinceVersion3 lists arrays whose zero value means what a file of version 2 meant.
func sinceVersion3(n *index.Network) []field {
	c, names := &n.Copies, &n.Names
	return slices.Concat(
		ints("trip.direction", &names.TripDirection), ints("trip.lead", &names.TripLead), ints("trip.bikes", &names.TripBikes),
		text("place.codes", &names.Codes), text("line.details", &names.LineDetails), text("trip.short", &names.ShortNames),
		ints("trip.terminus", &names.TripTerminus), text("terminus.texts", &names.Termini), array("terminus.points", &names.TerminusPoints),
		ints("trip.copy", &c.TripCopy), array("copies", &c.Trips), lists("copy.bans", &c.Bans),
		ints("run.group", &c.RunGroup), lists("group.runs", &c.Groups), lists("stop.same", &c.SameStops),
	)
}

// sinceVersion2 lists arrays whose zero value means what a file of version 1 meant.
func sinceVersion2(n *index.Network) []field {
	return slices.Concat(
		walkingSinceVersion2(&n.Walking),
		lists("sequences", &n.Names.Sequences), ints("trip.sequences", &n.Names.TripSequences),
		ruleFields(&n.Timetable.Rules), ints("vehicle.trip", &n.Connections.VehicleTrip),
		array("landmarks.stops", &n.Landmarks.Stops), array("landmarks.hubs", &n.Landmarks.Hubs),
		lists("call.exits", &n.Timetable.PrunedHubs),
		rideFields(&n.Rides), wheelchairFields(&n.Wheelchair),
	)
}

func sinceVersion1(n *index.Network) []field {
	w, t, c, names := &n.Walking, &n.Timetable, &n.Connections, &n.Names
	return slices.Concat(
		labelFields(w),

		lists("route.calls", &t.Calls), lists("route.runs", &t.Runs), lists("route.profiles", &t.Profiles),
		array("route.profiles.high", &t.High), array("route.dwells", &t.Dwells),
		lists("stop.visits", &t.Visits), array("stop.change", &t.Change), ints("run.trip", &t.RunTrip), ints("run.day", &t.RunDay),

		array("connections.hours", &c.Hours), lists("connections", &c.Minutes), array("connections.long", &c.LongRides),

		pointFields(w),

		text("place.texts", &names.Places), array("place.points", &names.Points), ints("place.station", &names.StopStation),
		lists("station.stops", &names.Children), text("line.texts", &names.Lines), array("line.type", &names.LineType),
		text("trip.texts", &names.Trips), ints("trip.line", &names.TripLine),
	)
}

func labelFields(w *index.Walking) []field {
	return slices.Concat(
		array("stop.vertex", &w.StopVertex), array("vertex.stop", &w.VertexStop), array("stop.snapped", &w.Snapped),
		labeling("walk", &w.Unrestricted), ints("hub.vertex", &w.HubVertex),
		labeling("transfer", &w.Restricted), lists("stop.transfers", &w.Transfers),
	)
}

func pointFields(w *index.Walking) []field {
	return slices.Concat(ints("vertex.hub", &w.VertexHub), upward("up.out", &w.UpOut), upward("up.in", &w.UpIn), streetFields(&w.Streets))
}

func walkingSinceVersion2(w *index.Walking) []field {
	return slices.Concat(array("stop.terminals", &w.Terminals), ints("edge.underground", &w.Streets.Marks), array("edge.cells", &w.Streets.Cells))
}

// array stores records that consist of integers with no padding between them, so that their layout in
// memory is the one in docs/format.md. The golden artifact holds it to that.
func array[S ~[]T, T any](tag string, s *S) []field {
	size := int(unsafe.Sizeof(*new(T)))
	return []field{{
		tag:   tag,
		bytes: func() []byte { return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(*s))), len(*s)*size) },
		point: func(data []byte) bool {
			if len(data) >= size {
				*s = unsafe.Slice((*T)(unsafe.Pointer(&data[0])), len(data)/size)
			}
			return len(data)%size == 0
		},
	}}
}

func coded(codec envelope.Codec, f []field) []field {
	f[0].codec = codec
	return f
}

func ints(tag string, p *narrow.Ints) []field { return coded(envelope.Packed, array(tag, p)) }

func lists[T any](tag string, l *model.Lists[T]) []field {
	return append(array(tag, &l.Items), array(tag+".ends", &l.Ends)...)
}

func text(tag string, t *texts.Table) []field { return coded(envelope.Zstd, lists(tag, t)) }

func labeling(tag string, l *index.Labeling) []field {
	return slices.Concat(lists(tag+".out.hubs", &l.Out.Hubs), lists(tag+".out.stops", &l.Out.Stops),
		lists(tag+".in.hubs", &l.In.Hubs), lists(tag+".in.stops", &l.In.Stops))
}

func ruleFields(r *index.Rules) []field {
	side := func(tag string, s *index.RuleSide) []field {
		return slices.Concat(lists(tag+".rules", &s.Rules), array(tag+".linger", &s.Linger),
			array(tag+".leeways", &s.RuleSlacks), lists(tag+".joints", &s.StaySeated))
	}
	return slices.Concat(side("alighting", &r.Alighting), side("boarding", &r.Boarding),
		array("stop.station", &r.Station), lists("site.stops", &r.Stops), array("trip.parties", &r.Identities))
}

func upward(tag string, u *index.Upward) []field {
	return slices.Concat(ints(tag+".ends", &u.Ends), ints(tag+".to", &u.To), ints(tag+".time", &u.Time))
}

func rideFields(r *index.Rides) []field {
	return slices.Concat(
		ints("trip.headway", &r.TripHeadway), ints("trip.requests", &r.TripRequests), lists("requests", &r.Requests),
		ints("trip.track", &r.TripTrack), ints("track.hops", &r.TrackHops), ints("track.hops.ends", &r.TrackEnds),
		array("hop.shapes", &r.Hops), ints("hop.shapes.ends", &r.HopEnds),
	)
}

func streetFields(g *streets.Graph) []field {
	return slices.Concat(
		ints("edge.groups.ends", &g.GroupEnds), ints("edge.tails", &g.Tails), ints("edge.times", &g.Times),
		ints("vertex.arcs", &g.Arcs), ints("vertex.arcs.ends", &g.ArcEnds), array("vertex.points", &g.Points),
		array("edge.shapes", &g.Shapes), ints("edge.shapes.ends", &g.BlockEnds), array("edge.boxes", &g.Boxes),
	)
}
