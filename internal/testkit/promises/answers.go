package main

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/testkit/release"
)

// Both trees draw the same questions.
const questionsFile, questionCount = "questions.csv", 60

// artifact is one that a release has built, with the flags that it can be searched with.
type artifact struct {
	path  string
	flags []string
}

// searches are the flags of query batch, and the columns of its answer that the algorithm determines.
// In the others, equally good journeys may differ.
var searches = []struct{ flags, columns string }{
	{"--algo raptor", "arrival rides"},
	{"--algo raptor --arrive-by", "departure rides"},
	{"--algo csa", "arrival"},
	{"--algo mc", "arrival rides walk"},
	{"--algo mc --arrive-by", "departure rides walk"},
	{"--algo profile-raptor --range 1h", "departure arrival"},
	{"--algo profile-csa --range 1h", "departure arrival"},
	{"--algo walk", "departure arrival"},
}

// releasedArtifacts builds the demo town in each released format, after the release's own tree has been gathered.
func (t *tree) releasedArtifacts() ([]artifact, error) {
	first := &tree{ctx: t.ctx, source: filepath.Join(t.work, "first-source"), work: filepath.Join(t.work, "first")}
	if err := release.Extract(t.ctx, release.First, first.source); err != nil {
		return nil, err
	}
	if err := release.Build(t.ctx, first.source, first.work); err != nil {
		return nil, err
	}
	if _, err := first.run("prep build --date " + date + " --out format-1"); err != nil {
		return nil, err
	}
	if _, err := t.run("prep build --date " + date + " --traveller wheelchair --out format-2"); err != nil {
		return nil, err
	}
	anyArtifact := []string{"", "--walking restricted", "--board-slack 30s --change-time 3m"}
	return []artifact{
		{filepath.Join(first.work, "format-1"), anyArtifact},
		{filepath.Join(t.work, "format-2"), append(anyArtifact, "--traveller wheelchair")},
	}, nil
}

// answers adds what the searches find in some artifacts.
func (t *tree) answers(artifacts []artifact) error {
	for _, a := range artifacts {
		name := filepath.Base(a.path)
		if err := os.Symlink(a.path, filepath.Join(t.work, "released-"+name)); err != nil {
			return err
		}
		if err := t.writeQuestions("released-" + name); err != nil {
			return err
		}
		for _, flags := range a.flags {
			for _, search := range searches {
				line := strings.Join([]string{"query batch released-" + name, questionsFile, search.flags, flags}, " ")
				out, err := t.run(line)
				if err != nil {
					return err
				}
				if err := t.facts.addJourneys(line, out, strings.Fields(search.columns)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// writeQuestions draws queries at all hours, between an artifact's stops and points near them.
func (t *tree) writeQuestions(artifact string) error {
	out, err := t.run("query stops " + artifact + " --format csv")
	if err != nil {
		return err
	}
	table, err := csv.NewReader(strings.NewReader(out)).ReadAll()
	if err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(1, 1))
	place := func() string {
		const id, lat, lon = 0, 2, 3
		stop := table[1+random.IntN(len(table)-1)]
		if random.IntN(2) == 0 {
			return stop[id]
		}
		// Three decimals move a point by up to 130 m.
		return fmt.Sprintf(`"%.6s,%.5s"`, stop[lat], stop[lon])
	}
	text := []byte("source,destination,departure_time\n")
	for range questionCount {
		text = fmt.Appendf(text, "%s,%s,%d\n", place(), place(), 86400+random.IntN(86400))
	}
	return os.WriteFile(filepath.Join(t.work, questionsFile), text, 0o644)
}

// addJourneys adds a fact for each query of a batch's answer, with some columns of all its journeys.
func (f facts) addJourneys(line, out string, columns []string) error {
	table, err := csv.NewReader(strings.NewReader(out)).ReadAll()
	if err != nil {
		return err
	}
	found := map[string][]string{}
	for _, row := range table[1:] {
		var cells []string
		for _, column := range columns {
			cells = append(cells, column+" "+row[slices.Index(table[0], column)])
		}
		found[row[0]] = append(found[row[0]], strings.Join(cells, ", "))
	}
	f.add(line, "answers", fmt.Sprint(len(found)), "queries")
	for query, journeys := range found {
		f.add(line, "answers query", query, "with", strings.Join(slices.Sorted(slices.Values(journeys)), "; "))
	}
	return nil
}
