package pipeline

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

const victimVariable = "HUBWALK_TEST_VICTIM"

// victim is a build in a process of its own, and the harm that comes to it.
type victim struct {
	Options
	Command   string        // publish or rollback, in place of a build
	KillIn    string        // a step, at its first progress or else at its end
	KillAfter time.Duration // from the end of the gate, while it publishes; from the start of a rollback
	FullFrom  string        // from this step on, as on a full disk, no file can grow past FileLimit
	FileLimit uint64
}

func TestMain(m *testing.M) {
	if os.Getenv(victimVariable) != "" {
		if err := runVictim(); err != nil {
			fmt.Println(err)
			os.Exit(1)
		}
		return
	}
	m.Run()
}

func runVictim() error {
	var v victim
	if err := gob.NewDecoder(os.Stdin).Decode(&v); err != nil {
		return err
	}
	var err error
	switch ctx := context.Background(); v.Command {
	case "publish":
		_, err = Publish(ctx, v.Out, false, v)
	case "rollback":
		time.AfterFunc(v.KillAfter, die)
		_, _, err = Rollback(ctx, v.Out, "")
	default:
		_, err = Build(ctx, v.Options, v)
	}
	return err
}

func die() {
	_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
	time.Sleep(time.Minute)
}

func (v victim) Begin(step string) model.Progress {
	if step == v.FullFrom {
		if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: v.FileLimit, Max: v.FileLimit}); err != nil {
			panic(err)
		}
	}
	if step != v.KillIn {
		return nil
	}
	return func(_, _ int64) { die() }
}

func (v victim) End(step report.Step) {
	if step.Name == v.KillIn {
		die()
	}
	if step.Name == "gate" && v.KillAfter > 0 {
		time.AfterFunc(v.KillAfter, die)
	}
}

func (victim) Warn(string) {}

// run returns how the process ended, and what it printed.
func (v victim) run(t *town) string {
	v.Options = t.Options
	var plan bytes.Buffer
	t.must(gob.NewEncoder(&plan).Encode(v))
	command := exec.Command(os.Args[0])
	command.Env, command.Stdin = append(os.Environ(), victimVariable+"=1", "GORACE=atexit_sleep_ms=0"), &plan
	output, err := command.CombinedOutput()
	return fmt.Sprintf("%v: %s", err, output)
}

// nextNight returns a town that has published an artifact and has no cache, and its next artifact.
func nextNight(t *testing.T) (town *town, next string) {
	town = newTown(t)
	town.build()
	town.must(os.RemoveAll(filepath.Join(town.Out, cacheDir)))
	town.City.Date = "2023-09-12"
	return town, town.cold()
}

func TestKilledInEachStep(t *testing.T) {
	stages := strings.Fields(allStages)
	for i, step := range slices.Concat(stages, []string{"pack", "verify", "gate"}) {
		town, next := nextNight(t)
		old := town.published()
		if end := (victim{KillIn: step}).run(town); !strings.Contains(end, "killed") || town.published() != old {
			t.Fatalf("killed in %s: it ends with %q, or the published files have changed", step, end)
		}
		want := strings.Join(stages[min(i, len(stages)):], " ")
		if got := computed(town.build()); got != want || town.artifact() != next {
			t.Errorf("after a kill in %s the next build runs %q, want %q and the bytes of a cold build", step, got, want)
		}
	}
}

// killUntil kills a command later and later until it has published next. Each time, all that is kept must be whole.
func (t *town) killUntil(command, next string) {
	old := t.artifact()
	for delay := 200 * time.Microsecond; t.artifact() == old; delay += delay / 3 {
		if end := (victim{Command: command, KillAfter: delay}).run(t); strings.Contains(end, "exit status") {
			t.tb.Fatal(end)
		}
		for _, kept := range publish.List(t.Out) {
			if !errors.Is(kept.Damage, os.ErrNotExist) { // the kill may leave an empty folder
				t.must(kept.Damage)
			}
		}
	}
	if t.artifact() != next {
		t.tb.Fatalf("after %q the artifact is neither the old nor the new one", command)
	}
}

func TestKilledWhilePublishing(t *testing.T) {
	town, next := nextNight(t)
	old := town.artifact()
	town.killUntil("build", next)
	town.killUntil("rollback", old)
	town.NoPublish = true
	town.build()
	town.killUntil("publish", next)
	if town.read("out/previous/network.hw") != old {
		t.Error("the old artifact is lost")
	}
}

func TestFailingWrites(t *testing.T) {
	town, next := nextNight(t)
	old := town.published()
	for _, c := range []struct {
		from  string
		limit int
		want  string
	}{
		{"sources", 0, "artifact"}, {"sources", 1000, "artifact"}, {"pack", len(next) - 1, "artifact"},
		{"verify", 0, "report"}, {"verify", len(old[2]) / 2, "report"},
	} {
		end := victim{FullFrom: c.from, FileLimit: uint64(c.limit)}.run(town)
		if !strings.HasPrefix(end, "exit status 1: cannot write the "+c.want) || town.published() != old {
			t.Fatalf("%+v: it ends with %q, or the published files have changed", c, end)
		}
		if _, err := os.Stat(filepath.Join(town.Out, ".staging")); err == nil {
			t.Error("half-written files stay on the full disk")
		}
	}
	if town.build(); town.artifact() != next {
		t.Error("the build after the failures differs from a cold one")
	}
}

func TestCancelledInEachStep(t *testing.T) {
	town, _ := nextNight(t)
	old := town.published()
	for _, step := range strings.Fields("sources " + allStages + " pack verify gate") {
		ctx, cancel := context.WithCancel(t.Context())
		last := ""
		town.begin = func(name string) {
			if last = name; name == step {
				cancel()
			}
		}
		if _, err := Build(ctx, town.Options, town); !errors.Is(err, context.Canceled) || last != step || town.published() != old {
			t.Errorf("cancelled in %s: it ends in %s with %v, or the published files have changed", step, last, err)
		}
		cancel()
	}
}

func TestLockKeepsOthersOut(t *testing.T) {
	town, next := nextNight(t)
	town.build()
	var ends []string
	town.begin = func(step string) {
		if step == "verify" {
			ends = append(ends, victim{}.run(town), fmt.Sprint(town.rollback("")))
		}
	}
	if town.build(); strings.Count(fmt.Sprint(ends), "another build is running") != 2 || town.artifact() != next {
		t.Errorf("a second build and a rollback end with %q, or have disturbed the first", ends)
	}
}
