package render

import (
	"encoding/csv"
	"strings"
	"testing"
)

func TestCellsStayTextAndComeBack(t *testing.T) {
	for text, want := range map[string]string{
		"São Bento":     "São Bento",
		"-12":           "-12",
		"-23.55,-46.63": `"-23.55,-46.63"`,
		"'s-Gravenhage": "'s-Gravenhage",
		`The "Hub"`:     `"The ""Hub"""`,
		"=1+1":          "'=1+1",
		" =1+1":         "' =1+1",
		"-1+A1":         "'-1+A1",
		"+cmd|x":        "'+cmd|x",
		"@SUM(1,2)":     `"'@SUM(1,2)"`,
		"'=A":           "''=A",
		"a;=1":          `"a;=1"`,
	} {
		got := Cell(text)
		cells, err := csv.NewReader(strings.NewReader(got)).Read()
		if got != want || err != nil || len(cells) != 1 || Unguard(cells[0]) != text {
			t.Errorf("%q is written %s and read as %q, %v; want %s", text, got, cells, err, want)
		}
	}
	if got, want := Cell("\t=1\r\n\x1b"), `\t=1\r\n\x1b`; got != want {
		t.Errorf("controls are written %q, want %q", got, want)
	}
}
