package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/publish"
)

func (t *town) rollback(checksum string) error {
	_, _, err := Rollback(t.tb.Context(), t.Out, checksum)
	return err
}

// night builds from a day of September 2023, and returns the artifact's checksum.
func (t *town) night(day int) string {
	t.City.Date = city.Date(fmt.Sprint("2023-09-", day))
	return t.build().Artifact.Checksum
}

// keeps wants the history to hold the artifacts of some days of the month, with a star for the published one.
func (t *town) keeps(want string) {
	t.tb.Helper()
	var got []string
	for _, kept := range publish.List(t.Out) {
		t.must(kept.Damage)
		got = append(got, kept.Meta.Date[8:]+map[bool]string{true: "*"}[kept.IsPublished])
	}
	if strings.Join(got, " ") != want {
		t.tb.Errorf("the folder keeps %v, want %s", got, want)
	}
}

func TestHistory(t *testing.T) {
	town := newTown(t)
	good := town.night(11)
	want := town.published()
	town.night(12)
	town.night(13)
	town.keeps("13* 12 11")
	town.must(town.rollback(good))
	if town.published() != want {
		t.Error("the rollback has not brought back the first artifact and its report")
	}
	town.keeps("11* 13 12")
	town.night(14)
	town.keeps("14* 11 13")
	town.City.Keep = 1
	town.night(15)
	town.keeps("15* 14")
	if err := town.rollback(good); err == nil || !strings.Contains(err.Error(), "keeps no artifact") {
		t.Errorf("to an artifact that is gone: got %v", err)
	}
}

func TestFolderWithoutAHistoryIsTakenOver(t *testing.T) {
	town := newTown(t)
	first := town.night(11)
	want := town.published()
	town.night(12)
	town.must(os.RemoveAll(filepath.Join(town.Out, publish.History)))
	town.keeps("12* 11")
	town.night(13)
	town.keeps("13* 12 11")
	town.must(town.rollback(first))
	if town.published() != want {
		t.Error("what previous/ held is lost")
	}
}

func TestCandidateMeetsWhatIsPublishedNow(t *testing.T) {
	town := newTown(t)
	good := town.night(11)
	town.edit("feed/frequencies.txt", ",600", ",1800")
	town.Force = true
	thin := town.night(12)
	town.Force, town.NoPublish = false, true
	town.night(13)
	town.keeps("12* 11")

	town.must(town.rollback(good))
	if _, err := Publish(t.Context(), town.Out, false, town); err == nil || town.candidate().Verdict != "refused" {
		t.Fatalf("over the good artifact: got %v", err)
	}
	town.must(town.rollback(thin))
	r, err := Publish(t.Context(), town.Out, false, town)
	town.must(err)
	if kinds(r) != "off_streets" || len(r.Steps) != 4 || !strings.Contains(town.read("out/report.html"), "data:image/png") {
		t.Errorf("the findings are %+v and the steps %+v, or the page has lost its map", r.Findings, r.Steps)
	}
	town.keeps("13* 12 11")

	town.night(14)
	town.write("out/candidate/network.hw", town.artifact())
	if _, err := Publish(t.Context(), town.Out, true, town); err == nil || !strings.Contains(err.Error(), "is not what a build left") {
		t.Errorf("with the report of another artifact: got %v", err)
	}
}

func TestSourcesFollowARollback(t *testing.T) {
	town := newTown(t)
	town.goOnline()
	town.allowStale(time.Hour)
	good := town.night(11)
	wants := func(artifact, how string) {
		t.Helper()
		if town.build(); town.artifact() != artifact {
			t.Fatalf("%s uses other sources than the published artifact", how)
		}
	}
	first := town.artifact()
	town.write("gtfs.zip", town.zipped(map[string]string{"frequencies.txt": ""}))
	town.fails("the gate refuses")
	_, err := Publish(t.Context(), town.Out, true, town)
	town.must(err)
	town.Offline = true
	wants(town.artifact(), "--offline after prep publish")

	town.must(town.rollback(""))
	wants(first, "--offline after a rollback")
	town.Offline, town.Force = false, true
	town.build()
	town.must(town.rollback(good))
	town.must(os.Rename(filepath.Join(town.dir, "gtfs.zip"), filepath.Join(town.dir, "aside.zip")))
	wants(first, "max_stale after a rollback")
	if r := town.build(); !strings.HasPrefix(kinds(r), "stale_source") || len(r.Banner) != 1 {
		t.Errorf("a stale source gives the findings %+v, and the banner %q", r.Findings, r.Banner)
	}

	town.must(os.RemoveAll(filepath.Join(town.Out, cacheDir, downloadsDir)))
	town.must(os.Rename(filepath.Join(town.dir, "aside.zip"), filepath.Join(town.dir, "gtfs.zip")))
	town.build()
	_, gone, err := Rollback(t.Context(), town.Out, good)
	if err != nil || fmt.Sprint(gone) != "[gtfs-bus]" {
		t.Errorf("without the old copy: got %v, %v", gone, err)
	}
	town.Force = false
	town.fails("the gate refuses") // the rejected feed comes again, and must stand in for nothing
	town.must(os.Remove(filepath.Join(town.dir, "gtfs.zip")))
	town.fails("the copy that it was built from is gone")
	town.Offline = true
	town.fails("the copy that it was built from is gone")
}
