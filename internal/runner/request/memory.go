package request

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Memory is a number of bytes. The zero value sets no limit.
type Memory int

var (
	memoryForm  = regexp.MustCompile(`^(\d{1,6}) ?([KMG]I?B)$`)
	memoryUnits = map[string]Memory{"KB": 1e3, "MB": 1e6, "GB": 1e9, "KIB": 1 << 10, "MIB": 1 << 20, "GIB": 1 << 30}
)

// UnmarshalText reads a whole number with its unit, or 0.
func (m *Memory) UnmarshalText(text []byte) error {
	if string(text) == "0" {
		*m = 0
		return nil
	}
	parts := memoryForm.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(string(text))))
	if parts == nil {
		return fmt.Errorf("%q is not a size: write a whole number with its unit, as in 512MB or 2GiB, or 0 for no limit", text)
	}
	count, _ := strconv.Atoi(parts[1]) // the pattern admits only digits
	*m = Memory(count) * memoryUnits[parts[2]]
	return nil
}
