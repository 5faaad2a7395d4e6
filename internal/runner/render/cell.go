package render

import (
	"regexp"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
)

// guard makes a spreadsheet take the rest of a cell as text.
const guard = "'"

// numbers matches a number or a position. They may start with a sign, and compute nothing.
var numbers = regexp.MustCompile(`^[-+]?[0-9.]+(, ?[-+]?[0-9.]+)?$`)

// Cell returns text as a cell of CSV that neither a spreadsheet nor a terminal will obey.
func Cell(text string) string {
	if text = cli.Printable(text); isFormula(text) {
		text = guard + text
	}
	// Where spreadsheets split on semicolons, an unquoted one would start a cell of its own.
	if strings.ContainsAny(text, `",;`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// Unguard undoes what Cell does to a formula, so that an id that was written can be read again.
func Unguard(cell string) string {
	if rest, guarded := strings.CutPrefix(cell, guard); guarded && isFormula(rest) {
		return rest
	}
	return cell
}

// isFormula looks past guards too, so that text that already starts with one keeps it through Cell and Unguard.
func isFormula(text string) bool {
	text = strings.TrimLeft(text, guard+" ")
	return text != "" && strings.ContainsAny(text[:1], "=+-@") && !numbers.MatchString(text)
}
