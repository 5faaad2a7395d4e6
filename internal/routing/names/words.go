package names

import (
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// word is one of a name or of a typed text, in lower case and without accents.
type word struct {
	text    string
	length  int    // in letters
	letters uint64 // a bit for each that it has; some letters share one
	dotted  bool   // a full stop follows it, as it does an abbreviation
}

func (w word) String() string {
	if w.dotted {
		return w.text + "."
	}
	return w.text
}

// ligatures are letters that Unicode does not take apart. A full stop ends a word, and stays with it.
var ligatures = strings.NewReplacer("ß", "ss", "œ", "oe", "æ", "ae", "ø", "o", "ł", "l", "đ", "d", "ı", "i", ".", ". ")

func wordsOf(s string) (words []word) {
	plain := strings.Map(func(r rune) rune {
		switch {
		case r >= 0x300 && r <= 0x36f: // accents; the marks of other scripts tell words apart
			return -1
		case unicode.IsSpace(r) || unicode.IsPunct(r) && r != '.':
			return ' '
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(s))
	for field := range strings.FieldsSeq(ligatures.Replace(plain)) {
		var w word
		w.text, w.dotted = strings.CutSuffix(field, ".")
		for _, r := range w.text {
			w.length++
			w.letters |= 1 << letterBit(r)
		}
		if w.length > 0 {
			words = append(words, w)
		}
	}
	return words
}

// letterBit keeps the digits and the Latin letters apart.
func letterBit(r rune) rune {
	if r <= '9' {
		return r % 32
	}
	return r % 64
}

// fold leaves lower-case words with one space between them and no accents.
func fold(s string) string { return join(wordsOf(s)) }

func join(words []word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.text
	}
	return strings.Join(texts, " ")
}

func initials(words []word) string {
	letters := make([]rune, len(words))
	for i, w := range words {
		letters[i], _ = utf8.DecodeRuneInString(w.text)
	}
	return string(letters)
}

const digits, vowels = "0123456789", "aeiou"

func (w *word) isNumber() bool { return '0' <= w.text[0] && w.text[0] <= '9' }

// shortens reports whether a word may be an abbreviation of a longer one. It is so by its form alone, in any language:
// the start of it ("av", "hauptstr"), or some of its letters ("hbf", "sta"). A number may only lose an ending, as in "42nd".
func (w *word) shortens(long *word) bool {
	if len(w.text) >= len(long.text) || w.text[0] != long.text[0] || w.letters&^long.letters != 0 {
		return false
	}
	ending, isStart := strings.CutPrefix(long.text, w.text)
	switch {
	case w.isNumber():
		return isStart && len(ending) <= 3 && !strings.ContainsAny(ending, digits)
	case strings.ContainsAny(long.text, digits): // it is a code
		return false
	case isStart:
		return true
	default:
		return isSubsequence(w.text, long.text) && (w.dotted || isContraction(w.text, long.text))
	}
}

// clearlyShortens is shortens for a word that is hardly one of its own: it has a full stop, or no vowel after its first letter.
func (w *word) clearlyShortens(long *word) bool {
	return w.shortens(long) && (w.dotted || len(w.text) == w.length && !strings.ContainsAny(w.text[1:], vowels))
}

func isSubsequence(short, long string) bool {
	for _, r := range short {
		_, rest, found := strings.Cut(long, string(r))
		if !found {
			return false
		}
		long = rest
	}
	return true
}

// isContraction reports whether a word saves two letters or more, and has only consonants after its first letter,
// or after a long start as in "hauptbhf". It may keep the last letter too, as "sta" does.
func isContraction(short, long string) bool {
	const longStart = 4
	shared := 0
	for short[shared] == long[shared] {
		shared++ // short is not the start of long
	}
	if shared < longStart {
		shared = 1
	}
	consonants := short[shared:]
	if len(consonants) > 1 {
		consonants = strings.TrimSuffix(consonants, long[len(long)-1:])
	}
	return len(short)+2 <= len(long) && !strings.ContainsAny(consonants, vowels)
}

// misspells returns the edits that turn a word into another, if they are few for its length.
func (w *word) misspells(other *word) (edits int, near bool) {
	const mostEdits = 3
	tolerance := min(w.length/3, mostEdits)
	if max(w.length-other.length, other.length-w.length) > tolerance ||
		bits.OnesCount64(w.letters&^other.letters) > tolerance || bits.OnesCount64(other.letters&^w.letters) > tolerance {
		return 0, false
	}
	edits = levenshtein.ComputeDistance(w.text, other.text)
	if edits == 2 && w.letters == other.letters && w.length == other.length {
		edits = 1 // two letters are swapped
	}
	return edits, edits <= tolerance
}
