package table

import (
	"bytes"
	"math"
	"strconv"
)

// maxDigits keeps a number within 64 bits.
const maxDigits = 18

// Int reads a whole number. It may end in decimal zeros, as data frames write it,
// but not in exactly three: "1.000" may be a thousand.
func Int(cell []byte) (int64, bool) {
	sign := int64(1)
	if len(cell) > 0 && (cell[0] == '-' || cell[0] == '+') {
		if cell[0] == '-' {
			sign = -1
		}
		cell = cell[1:]
	}
	n, digits := int64(0), 0
	for ; digits < len(cell) && cell[digits]-'0' <= 9; digits++ {
		n = 10*n + int64(cell[digits]-'0')
	}
	if rest := cell[digits:]; len(rest) > 0 {
		zeros := rest[1:]
		if rest[0] != '.' && rest[0] != ',' || len(zeros) == 3 || len(bytes.TrimLeft(zeros, "0")) > 0 {
			return 0, false
		}
	}
	return sign * n, 0 < digits && digits <= maxDigits
}

// Float reads a finite number with a decimal point or a decimal comma.
func Float(cell []byte) (float64, bool) {
	if len(cell) == 0 {
		return 0, false
	}
	var buffer [32]byte
	if comma := bytes.IndexByte(cell, ','); comma >= 0 {
		cell = append(buffer[:0], cell...)
		cell[comma] = '.'
	}
	x, err := strconv.ParseFloat(string(cell), 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}
