package plain

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The files of an instance, as they are written. Read does not need the labels.
const (
	StopTimesFile = stopTimesFile + gzipSuffix
	TransfersFile = transfersFile + gzipSuffix
	GraphFile     = graphFile + gzipSuffix
	InHubsFile    = "walk_and_transfer_inhubs.gr" + gzipSuffix
	OutHubsFile   = "walk_and_transfer_outhubs.gr" + gzipSuffix
)

// Encode percent-encodes what would split an id in two, open a quoted cell, make it the name of a street
// vertex or have the file taken for another encoding. Read undoes it.
func Encode(id string) string {
	var name strings.Builder
	for len(id) > 0 {
		r, size := utf8.DecodeRuneInString(id)
		if strings.ContainsRune(`,%@"`, r) || r == utf8.RuneError || unicode.IsSpace(r) || !unicode.IsGraphic(r) {
			for i := range size {
				fmt.Fprintf(&name, "%%%02X", id[i])
			}
		} else {
			name.WriteRune(r)
		}
		id = id[size:]
	}
	return name.String()
}
