package batch

import (
	"bytes"
	"fmt"
	"math"
	"regexp"

	"github.com/hubwalk/hubwalk/internal/base/table"
)

// maxAmount keeps sums exact enough, and finite.
const maxAmount = 1e15

// thousands matches a number whose mark may as well set off thousands as start the decimals.
var thousands = regexp.MustCompile(`^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$`)

// amountReader reads the amounts of one file. It takes "1,234" or "1.234" for a fraction only if some other number of
// the file, such as a latitude, shows that mark to be its decimal one.
type amountReader struct{ point, comma mark }

type mark struct {
	isDecimal bool
	doubt     error // about the first amount that it makes ambiguous
}

// observe notes the decimal mark of a number. It returns the mark if the number leaves it in doubt.
func (r *amountReader) observe(cell []byte) (doubtful *mark) {
	m := &r.point
	switch at := bytes.IndexAny(cell, ".,"); {
	case at < 0:
		return nil
	case cell[at] == ',':
		m = &r.comma
	}
	if !m.isDecimal && thousands.Match(cell) {
		return m
	}
	m.isDecimal = true
	return nil
}

// read returns the number in a cell, or 0 if it is blank.
func (r *amountReader) read(cell []byte, at, column string) (float64, error) {
	if len(cell) == 0 {
		return 0, nil
	}
	amount, ok := table.Float(cell)
	if !ok || math.Abs(amount) > maxAmount {
		return 0, fmt.Errorf("%s: the column %s holds %.40q, which is not a number up to %g: write digits and a decimal mark alone, or leave it blank for 0",
			at, column, cell, maxAmount)
	}
	if m := r.observe(cell); m != nil && m.doubt == nil {
		m.doubt = fmt.Errorf("%s: the column %s holds %q, which may be thousands or a fraction: save it without a separator of thousands, or with a fourth decimal",
			at, column, cell)
	}
	return amount, nil
}

// err returns, at the end of the file, why some amount cannot be trusted.
func (r *amountReader) err() error {
	for _, m := range [...]mark{r.point, r.comma} {
		if !m.isDecimal && m.doubt != nil {
			return m.doubt
		}
	}
	return nil
}
