package gtfs

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// The kinds of note, as docs/gtfs.md lists them.
const (
	badRow         = "bad_row"
	badValue       = "bad_value"
	duplicateID    = "duplicate_id"
	extraCells     = "extra_cells"
	legacyEncoding = "legacy_encoding"
	unreadableFile = "unreadable_file"
	emptyFile      = "empty_file"
	unreadValue    = "unread_column"

	noPosition      = "no_position"
	misplacedStop   = "misplaced_stop"
	impossibleSpeed = "impossible_speed"
	wildShapePoint  = "wild_shape_point"
	offShape        = "off_shape"
	unservedStop    = "unserved_stop"
	unknownStop     = "unknown_stop"
	unknownRoute    = "unknown_route"
	unknownService  = "unknown_service"
	unknownTrip     = "unknown_trip"

	brokenTrip       = "broken_trip"
	shortTrip        = "short_trip"
	repeatedSequence = "repeated_sequence"
	missingTime      = "missing_time"
	pastMidnight     = "past_midnight"
	timeBackwards    = "time_backwards"
	onDemandRow      = "on_demand_row"
	onDemandTrip     = "on_demand_trip"

	bannedTransfer  = "banned_transfer"
	tripTransfer    = "trip_transfer"
	untimedTransfer = "untimed_transfer"
	distantTransfer = "distant_transfer"
	idleTransfer    = "idle_transfer"
	unnamedTransfer = "unnamed_transfer"
)

// maxNamedRules is more than all the rows of Paris's transfers.txt. Each that is named takes about a kilobyte
// on its way to the report.
const maxNamedRules = 250_000

// note counts one case of a kind.
func (r *reader) note(kind, file string, line int, id, format string, args ...any) {
	// Journeys may break a rule that is left out, so each is worth naming.
	keep := file == transfersFile && r.Model == model.Rider && !slices.Contains([]string{extraCells, legacyEncoding, emptyFile, unreadValue}, kind)
	if keep && r.namedRules == maxNamedRules {
		kind, keep = unnamedTransfer, false
	} else if keep {
		r.namedRules++
	}
	if r.Name != "" {
		file = r.Name + "/" + file
	}
	r.feed.Notes.Add(kind, model.Example{File: file, Line: line, ID: id, Reason: fmt.Sprintf(format, args...), Keep: keep})
}
