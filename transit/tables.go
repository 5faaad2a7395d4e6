package transit

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
)

// tables reads the texts of index.Names. A block is inflated when one of its texts is first asked for.
type tables struct {
	places, lines, trips, termini  *texts.Reader
	codes, lineDetails, shortNames *texts.Reader // nil if the artifact lacks the table

	gazetteer *gazetteer
}

func tablesOf(names *index.Names) tables {
	optional := func(table *texts.Table) *texts.Reader {
		if table.Len() == 0 {
			return nil
		}
		return texts.NewReader(table)
	}
	return tables{
		places: texts.NewReader(&names.Places), lines: texts.NewReader(&names.Lines), trips: texts.NewReader(&names.Trips),
		termini: texts.NewReader(&names.Termini),
		codes:   optional(&names.Codes), lineDetails: optional(&names.LineDetails), shortNames: optional(&names.ShortNames),
		gazetteer: new(gazetteer),
	}
}

// text returns one string of a table. It may only be called under read.
func text(table *texts.Reader, i int) string {
	s, err := table.At(i)
	if err != nil {
		panic(damage{err})
	}
	return s
}

// optionalText is text for a table that the artifact may lack.
func optionalText(table *texts.Reader, i int) string {
	if table == nil {
		return ""
	}
	return text(table, i)
}
