package table

import (
	"bytes"
	"math"
	"strconv"
)

// maxDigits keeps a whole number exact in a float64.
const maxDigits = 15

// Int reads a whole number, also as data frames write it: "60.0" or "1e+05".
// It refuses exactly three decimals, because "1.000" may be a thousand.
func Int(cell []byte) (int64, bool) {
	n, digits := int64(0), 0
	for ; digits < len(cell) && cell[digits]-'0' <= 9; digits++ {
		n = 10*n + int64(cell[digits]-'0')
	}
	if digits == len(cell) {
		return n, 0 < digits && digits <= maxDigits
	}
	x, ok := Float(cell)
	mark := bytes.IndexAny(cell, ".,")
	if !ok || x != math.Trunc(x) || math.Abs(x) >= math.Pow10(maxDigits) || mark >= 0 && mark == len(cell)-len(".000") {
		return 0, false
	}
	return int64(x), true
}

// Float reads a finite number with a decimal point or a decimal comma. Its minus sign may be the typographic one.
func Float(cell []byte) (float64, bool) {
	cell, negative := bytes.CutPrefix(cell, []byte("\u2212"))
	if len(cell) == 0 {
		return 0, false
	}
	var buffer [32]byte
	if comma := bytes.IndexByte(cell, ','); comma >= 0 {
		cell = append(buffer[:0], cell...)
		cell[comma] = '.'
	}
	x, err := strconv.ParseFloat(string(cell), 64)
	if negative {
		x = -x
	}
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}
