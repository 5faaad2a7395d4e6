package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"image"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/finding"
)

func TestHostileTextStaysText(t *testing.T) {
	const hostile = `"'></title></style><script>alert(1)</script><img src=x onerror=alert(1)>` + "\u202e"
	r := Report{
		Name: hostile, Zone: hostile[:40], Attribution: []string{hostile}, Warnings: []string{hostile},
		Findings: []finding.Finding{{Message: hostile}},
		Diff:     &diff.Diff{Lines: diff.Lines{Removed: []diff.Line{{Name: hostile}}}, Trips: diff.Travel{Examples: []diff.Example{{Command: hostile}}}},
		Sources:  []Source{{Source: index.Source{Kind: "gtfs", Name: hostile}, Location: hostile}},
		Stages:   []Step{{Name: "snap", Result: hostile}},
		Notes: []Note{{Stage: "snap", Note: model.Note{
			Kind: "isolated_stop", Count: 1, Examples: []model.Example{{File: hostile, ID: hostile, Reason: hostile}},
		}}},
	}
	var b strings.Builder
	if err := r.WriteHTML(&b); err != nil {
		t.Fatal(err)
	}
	page := b.String()
	for _, markup := range []string{"<script", "<img", "\u202e", `"'>`, "http"} {
		if strings.Contains(strings.ReplaceAll(page, "http-equiv", ""), markup) {
			t.Errorf("the page holds %q", markup)
		}
	}
	if got := strings.Count(page, "&lt;img src=x"); got != 14 {
		t.Errorf("the text is shown %d times, want 14", got)
	}
}

func TestControlCharactersAreEscapedInJSON(t *testing.T) {
	const id = "\x1b[2J\x7f\u009b\u202e\u2028"
	r := Report{Notes: []Note{{Note: model.Note{Examples: []model.Example{{ID: id}}}}}}
	var written bytes.Buffer
	var read Report
	if err := errors.Join(r.WriteJSON(&written), json.Unmarshal(written.Bytes(), &read)); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(written.String(), `"\u001b[2J\u007f\u009b\u202e\u2028"`) || read.Notes[0].Examples[0].ID != id {
		t.Errorf("got %q", &written)
	}
}

func TestTexts(t *testing.T) {
	note := Note{Stage: "timetable", Note: model.Note{Kind: "bad_row", Count: 1234, Examples: []model.Example{
		{File: "trips.txt", Line: 7, ID: strings.Repeat("é", 400), Reason: "no route"}, {ID: "second"},
	}}}
	for got, want := range map[string]string{
		Number(999): "999", Number(1_234_567): "1,234,567", Size(999): "999 B", Size(11_260_000): "11.3 MB",
		note.String(): "timetable: bad_row (1,234): trips.txt line 7: " + strings.Repeat("é", maxQuoted) + "…: no route",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestLinesAreClippedAndDarkenWhereTheyCross(t *testing.T) {
	picture := image.NewPaletted(image.Rect(0, 0, 4, 3), inks)
	drawLine(picture, image.Pt(9, 1), image.Pt(-9, 1))
	drawLine(picture, image.Pt(0, 0), image.Pt(2, 2))
	if got, want := string(picture.Pix), "\x01\x00\x00\x00"+"\x01\x02\x01\x01"+"\x00\x00\x00\x00"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
