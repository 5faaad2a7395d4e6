package cli

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable escapes what a terminal would obey instead of showing: control characters, line breaks and
// changes of writing direction. Bytes that are not UTF-8 become U+FFFD.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
