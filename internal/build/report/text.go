package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// maxQuoted bounds each text that is quoted from a feed, in characters.
const maxQuoted = 300

// Number writes a count with commas between its thousands.
func Number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Size writes a number of bytes in decimal units.
func Size(bytes int64) string {
	switch size := float64(bytes); {
	case size >= 1e9:
		return fmt.Sprintf("%.2f GB", size/1e9)
	case size >= 1e6:
		return fmt.Sprintf("%.1f MB", size/1e6)
	case size >= 1e3:
		return fmt.Sprintf("%.1f kB", size/1e3)
	}
	return fmt.Sprintf("%d B", bytes)
}

// String gives the kind, the count and the first example.
func (n Note) String() string {
	line := fmt.Sprintf("%s: %s (%s)", n.Stage, n.Kind, Number(n.Count))
	if len(n.Examples) == 0 {
		return line
	}
	e := n.Examples[0]
	parts := slices.DeleteFunc([]string{place(e), e.ID, e.Reason}, func(s string) bool { return s == "" })
	for _, part := range parts {
		line += ": " + clip(part)
	}
	return line
}

func place(e model.Example) string {
	if e.Line == 0 {
		return e.File
	}
	return strings.TrimSpace(fmt.Sprintf("%s line %d", e.File, e.Line))
}

func clip(text string) string {
	if runes := []rune(text); len(runes) > maxQuoted {
		return string(runes[:maxQuoted]) + "…"
	}
	return text
}
