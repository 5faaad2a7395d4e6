package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// RowBlock is the number of times of a row that the vector code holds in its registers. Rows of other widths than its
// multiples take the portable code. A row is a place's time for each minute of a window, none of them negative.
const RowBlock = 64

// Step leads to a row of a table, and takes some time.
type Step struct {
	Row  int32
	Time model.Seconds
}

// LowerRows brings the row of each step down to the times of a source plus the step's. The rows are as wide as the
// source, and those of the steps must lie within the table.
func LowerRows(table, source []model.Seconds, steps []Step) {
	if len(source)%RowBlock != 0 {
		LowerRowsPortable(table, source, steps)
		return
	}
	for first := 0; first < len(source); first += RowBlock {
		lowerRows(table[first:], source[first:], steps, len(source))
	}
}

// LowerRowsPortable is LowerRows without vector instructions.
func LowerRowsPortable(table, source []model.Seconds, steps []Step) {
	lowerRowsPortable(table, source, steps, len(source))
}

func lowerRowsPortable(table, source []model.Seconds, steps []Step, width int) {
	for _, step := range steps {
		row := table[int(step.Row)*width:][:len(source)]
		for i, time := range source {
			row[i] = min(row[i], time+step.Time)
		}
	}
}

// MeetRows brings a row down to the row of each hub of a label plus its walk, up to the first walk of bound or more.
// rowOf must give each of those hubs a row of the table.
func MeetRows(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, bound model.Seconds) {
	if len(row)%RowBlock != 0 {
		MeetRowsPortable(row, table, rowOf, label, bound)
		return
	}
	for first := 0; first < len(row); first += RowBlock {
		meetRows(row[first:], table[first:], rowOf, label, len(row), bound)
	}
}

// MeetRowsPortable is MeetRows without vector instructions.
func MeetRowsPortable(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, bound model.Seconds) {
	meetRowsPortable(row, table, rowOf, label, len(row), bound)
}

func meetRowsPortable(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, width int, bound model.Seconds) {
	for i := range row {
		best, column := row[i], table[i:]
		for _, hub := range label {
			if hub.Time >= bound {
				break
			}
			best = min(best, column[int(rowOf[hub.ID])*width]+hub.Time)
		}
		row[i] = best
	}
}

// OfRank returns the time of a rank in a row, counted from 1, or high if that is less. No time may be below low.
// It bisects the times, which is quicker than sorting them.
func OfRank(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds {
	if len(row)%RowBlock != 0 {
		return OfRankPortable(row, rank, low, high)
	}
	return ofRank(row, rank, low, high)
}

// OfRankPortable is OfRank without vector instructions.
func OfRankPortable(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds {
	for low < high {
		middle, count := (low+high)/2, 0
		for _, time := range row {
			count += int(uint32(time-middle-1) >> 31) // those up to middle, without a branch
		}
		if count < rank {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return high
}
