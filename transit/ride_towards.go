package transit

import (
	"regexp"
	"strings"
)

// codeForm matches a headsign that names no place: one without letters, up to four capitals as in "QIKY",
// or a number with a few letters around it, as in "S1", "4a" and "IC 705".
var codeForm = regexp.MustCompile(`^(\PL*|[A-Z]{1,4}|[A-Z]{0,4}[ -]?\d+[A-Za-z]?)$`)

// Towards returns what to show for where a ride is going: its Headsign or, if that is only a number or a code,
// the name of its Terminus with the code after it, as in "Mitry-Claye (QIKY)".
func (l Leg) Towards() string {
	switch sign, name := l.Headsign, l.Terminus.Name; {
	case name == "" || !codeForm.MatchString(sign):
		return sign
	case strings.Contains(strings.ToUpper(name), strings.ToUpper(sign)):
		return name
	default:
		return name + " (" + sign + ")"
	}
}
