package names

import (
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// fit says how a typed word matches one of a name. A lesser fit is a better one.
type fit uint8

const (
	equal       fit = iota
	shortened       // the name's word is a clear abbreviation of the typed one
	begun           // the typed word is the start of the name's
	contracted      // the typed word is another abbreviation of it
	initial         // the name has the first letter, with a full stop
	cutOff          // the name's word may be an abbreviation, or a word of its own
	bareInitial     // the name has the first letter alone
	within          // the typed word is somewhere in the name's, or in an id or a code
	misspelled      // by one edit
	garbled         // by more
	missing
)

// A match loses the cost of each typed word's fit, times the word's letters up to fullWeight. So "dos" weighs half of "aliados".
var costs = [...]int{
	equal: 0, shortened: 1, begun: 2, contracted: 2, initial: 2, cutOff: 3, bareInitial: 3, within: 5, misspelled: 5, garbled: 6, missing: 10,
}

const (
	fullWeight = 6
	// Only a whole name, code or id loses less than inexact. Others also lose for more words, or another first one.
	inexact, moreWords, otherStart = 2, 10, 4
	// partialMargin is how much more than the best a partial match may lose: half of a missing word.
	partialMargin = 5 * fullWeight
	// maxTyped is how many words of a text are read.
	maxTyped = 16
)

// Match is an entry that a text may mean.
type Match struct {
	Entry   int
	Loss    int  // 0 is the best
	Partial bool // it lacks a typed word
}

// Matches returns the entries that hold every word of a text, the best first, and those that lack some but lose less.
// If none holds all, it returns the best partial matches. Of equal ones the busier comes first, and then a station.
func (x *Index) Matches(text string) []Match {
	typed := wordsOf(text)
	if len(typed) == 0 {
		return nil
	}
	q, whole := x.newQuery(typed[:min(len(typed), maxTyped)]), x.wholeMatches(join(typed))
	var found []Match
	worst := 0
	for rank, i := range x.order {
		match, ok := q.match(x.nameWords.At(rank), x.labelWords.At(rank))
		if loss, isWhole := whole[i]; isWhole {
			match, ok = Match{Loss: loss}, true
		}
		if ok {
			match.Entry = i
			found, worst = append(found, match), max(worst, match.Loss)
		}
	}
	byLoss := model.Group(worst+1, func(add func(int, Match)) {
		for _, match := range found {
			add(match.Loss, match)
		}
	})
	return DropPoor(byLoss.Items)
}

// DropPoor takes the partial matches that are not worth offering out of a list that is in order of loss.
func DropPoor(matches []Match) []Match {
	if len(matches) == 0 {
		return nil
	}
	limit := matches[0].Loss + partialMargin
	if i := slices.IndexFunc(matches, func(m Match) bool { return !m.Partial }); i >= 0 {
		limit = min(limit, matches[i].Loss)
	}
	return slices.DeleteFunc(matches, func(m Match) bool { return m.Partial && m.Loss >= limit })
}

// wholeMatches returns the loss of each entry whose name, code or id is all of a folded text. Riders know codes better than ids.
func (x *Index) wholeMatches(text string) map[int]int {
	losses := map[int]int{}
	for _, i := range x.byID[text] {
		losses[i] = 1
	}
	for _, i := range x.byCode[text] {
		losses[i] = 0
	}
	if named := x.byKey[key(text)]; named != nil {
		for _, i := range named.all {
			losses[i] = 0
		}
	}
	return losses
}

// query is a text that has been compared with the vocabulary.
type query struct {
	typed   []word
	fits    [][]fit // per typed word, and word of the vocabulary
	matters []bool  // per word of the vocabulary: whether it fits any
}

func (x *Index) newQuery(typed []word) *query {
	q := &query{typed: typed, matters: make([]bool, len(x.vocabulary))}
	for i := range typed {
		fits := x.fitsOf(&typed[i])
		for id, f := range fits {
			q.matters[id] = q.matters[id] || f != missing
		}
		q.fits = append(q.fits, fits)
	}
	return q
}

// fitsOf compares a typed word with each of the vocabulary. Only one that is in none of them may be misspelled.
func (x *Index) fitsOf(typed *word) []fit {
	fits, isKnown := make([]fit, len(x.vocabulary)), false
	for id := range fits {
		fits[id] = fitOf(typed, &x.vocabulary[id])
		isKnown = isKnown || fits[id].isLiteral()
	}
	for id := 0; !isKnown && id < len(fits); id++ {
		if edits, near := typed.misspells(&x.vocabulary[id]); near {
			fits[id] = min(fits[id], misspelled+fit(oneIf(edits > 1)))
		}
	}
	return fits
}

func fitOf(typed, named *word) fit {
	switch {
	case typed.letters&^named.letters != 0: // so it is not in there
	case typed.text == named.text:
		return equal
	case strings.HasPrefix(named.text, typed.text):
		return begun
	case strings.Contains(named.text, typed.text):
		return within
	case typed.shortens(named):
		return contracted
	}
	switch isInitial := named.length == 1 && !named.isNumber(); {
	case !named.shortens(typed):
		return missing
	case isInitial && named.dotted:
		return initial
	case isInitial:
		return bareInitial
	case named.clearlyShortens(typed):
		return shortened
	default:
		return cutOff
	}
}

// isLiteral reports whether the typed word stands in the other as it is.
func (f fit) isLiteral() bool { return f == equal || f == begun || f == within }

// match weighs an entry by the words of its name and of its labels. It fails if too little of the text is there.
func (q *query) match(name, labels []wordID) (m Match, ok bool) {
	matters := func(id wordID) bool { return q.matters[id] }
	if !slices.ContainsFunc(name, matters) && !slices.ContainsFunc(labels, matters) {
		return m, false
	}
	name = name[:min(len(name), 64)]
	var used uint64 // a bit for each word of the name that a typed one has taken
	hasWord, hasLongWord := false, false
	for t := range q.typed {
		best, at := q.bestFit(t, name, labels, used)
		if at >= 0 {
			used |= 1 << at
		}
		weight, isWord := weightOf(&q.typed[t]), q.holds(t, name) || q.holds(t, labels)
		m.Loss += weight*costs[best] + otherStart*oneIf(t == 0 && at != 0)
		m.Partial = m.Partial || best == missing
		hasWord, hasLongWord = hasWord || isWord, hasLongWord || isWord && best != cutOff && best != missing && 2*weight > fullWeight
	}
	m.Loss += inexact + moreWords*oneIf(used != 1<<len(name)-1)
	return m, hasLongWord || hasWord && !m.Partial
}

// holds reports whether some words have more of typed word t than its first letter.
func (q *query) holds(t int, words []wordID) bool {
	return slices.ContainsFunc(words, func(id wordID) bool {
		f := q.fits[t][id]
		return f != missing && f != initial && f != bareInitial
	})
}

// bestFit returns that of typed word t, and the position of the name's word that gives it, or -1.
// A word that is used already is no abbreviation of this one too.
func (q *query) bestFit(t int, name, labels []wordID, used uint64) (best fit, at int) {
	best, at = missing, -1
	for i, id := range name {
		f, isFree := q.fits[t][id], used&(1<<i) == 0
		if !isFree && f.isLiteral() {
			f, isFree = within, true
		}
		if isFree && f < best {
			best, at = f, i
		}
	}
	for _, id := range labels {
		f := q.fits[t][id]
		if f.isLiteral() {
			f = within
		}
		if f >= within && f < best {
			best, at = f, -1
		}
	}
	return best, at
}

func weightOf(w *word) int {
	if w.isNumber() {
		return fullWeight
	}
	return min(w.length, fullWeight)
}
