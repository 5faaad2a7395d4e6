package lanes

import "github.com/hubwalk/hubwalk/internal/base/model"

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

// CountUpTo returns how many times of a row are no greater than a limit, which is not negative.
func CountUpTo(row []model.Seconds, limit model.Seconds) int {
	if len(row)%RowBlock != 0 {
		return CountUpToPortable(row, limit)
	}
	return countUpTo(row, limit)
}

// CountUpToPortable is CountUpTo without vector instructions.
func CountUpToPortable(row []model.Seconds, limit model.Seconds) (count int) {
	for _, time := range row {
		count += int(uint32(time-limit-1) >> 31)
	}
	return count
}
