package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable escapes what a terminal would obey instead of showing: control characters, line breaks and
// changes of writing direction. Bytes that are not UTF-8 become U+FFFD.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if isControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// PrintableJSON escapes those of the same characters that encoding/json lets through. The value stays the same.
func PrintableJSON(text []byte) []byte {
	var done []byte
	for {
		i := bytes.IndexFunc(text, func(r rune) bool { return r > '~' && isControl(r) })
		if i < 0 && done == nil {
			return text
		}
		if i < 0 {
			return append(done, text...)
		}
		control, size := utf8.DecodeRune(text[i:])
		done, text = fmt.Appendf(append(done, text[:i]...), `\u%04x`, control), text[i+size:]
	}
}

// WriteJSON writes a value as indented JSON that is printable.
func WriteJSON(w io.Writer, value any) error {
	text, err := json.MarshalIndent(value, "", "  ")
	if err == nil {
		_, err = w.Write(append(PrintableJSON(text), '\n'))
	}
	return err
}

func isControl(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}
