package transit_test

import (
	"context"
	"log"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

// artifacts is the folder of the networks that tests share.
var artifacts string

func TestMain(m *testing.M) {
	var err error
	if artifacts, err = os.MkdirTemp("", "transit-test-"); err != nil {
		log.Fatal(err)
	}
	m.Run()
	if err := os.RemoveAll(artifacts); err != nil {
		log.Fatal(err)
	}
}

type silent struct{}

func (silent) Begin(string) model.Progress { return nil }
func (silent) End(report.Step)             {}
func (silent) Warn(string)                 {}

// build runs the whole pipeline for one date, and returns the artifact's folder.
func build(ctx context.Context, c city.City, date city.Date) (string, error) {
	c.Date, c.Days = date, 1
	out := filepath.Join(artifacts, c.Name)
	_, err := pipeline.Build(ctx, pipeline.Options{City: c, Out: out, Offline: true}, silent{})
	return out, err
}

// demoArtifact returns the folder of the demo town, built for 4 March 2024.
var demoArtifact = sync.OnceValue(func() string {
	c := city.Default()
	c.Name, c.Demo = "demo", true
	out, err := build(context.Background(), c, "2024-03-04")
	if err != nil {
		log.Fatal(err)
	}
	return out
})
