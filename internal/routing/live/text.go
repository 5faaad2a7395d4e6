package live

import (
	"strings"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"golang.org/x/text/language"
)

// Text is one text in any number of languages.
type Text []translation

type translation struct {
	text     string
	language language.Tag // language.Und if it has no label, or one that cannot be read
}

func textOf(s *gtfs.TranslatedString) (all Text) {
	for _, t := range s.GetTranslation() {
		if text := strings.TrimSpace(strings.ToValidUTF8(t.GetText(), "\ufffd")); text != "" {
			all = append(all, translation{text, language.Make(t.GetLanguage())})
		}
	}
	return all
}

// In returns the text in the first of some languages that it has, where "de-CH" and "de" stand in for each other.
// Failing that, it returns the one without a label, which is in the feed's own language, or else the first.
func (t Text) In(wanted []language.Tag) string {
	for _, tag := range append(wanted[:len(wanted):len(wanted)], language.Und) {
		for _, same := range []func(a, b language.Tag) bool{sameTag, sameLanguage} {
			for _, option := range t {
				if same(option.language, tag) {
					return option.text
				}
			}
		}
	}
	if len(t) == 0 {
		return ""
	}
	return t[0].text
}

func sameTag(a, b language.Tag) bool { return a == b }

func sameLanguage(a, b language.Tag) bool {
	baseA, _, _ := a.Raw()
	baseB, _, _ := b.Raw()
	return baseA == baseB
}
