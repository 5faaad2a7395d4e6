package main

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hubwalk/hubwalk/transit"
)

// routerRun is a run of the authors' router. It is empty if that was not given.
type routerRun struct{ outcome }

func (b *bench) runRouter(queries, flag string) (routerRun, error) {
	if b.Router == "" {
		return routerRun{}, nil
	}
	args := []string{"-query-file=" + filepath.Base(queries), flag, b.exported() + "/"}
	o, err := b.run(b.Router, slices.DeleteFunc(args, func(arg string) bool { return arg == "" })...)
	return routerRun{o}, err
}

var routerNames = map[transit.Algorithm]string{
	transit.Raptor: "Raptor", transit.CSA: "CSA", transit.McRaptor: "mcRaptor", transit.ProfileRaptor: "prRaptor", transit.ProfileCSA: "prCSA",
}

// mean returns the milliseconds on the line "HLprCSA_avg_time 21.3", or 0. A profile has two such lines: 2 h, then 24 h.
func (r routerRun) mean(algorithm transit.Algorithm, unrestricted, wholeDay bool) float64 {
	name := routerNames[algorithm] + "_avg_time "
	if unrestricted {
		name = "HL" + name
	}
	var means []float64
	for line := range strings.Lines(string(r.stdout)) {
		if text, ok := strings.CutPrefix(line, name); ok {
			mean, _ := strconv.ParseFloat(strings.TrimSpace(text), 64)
			means = append(means, mean)
		}
	}
	switch {
	case wholeDay && len(means) > 1:
		return means[1]
	case !wholeDay && len(means) > 0:
		return means[0]
	}
	return 0
}
