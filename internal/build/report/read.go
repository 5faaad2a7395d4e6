package report

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/build/finding"
)

// Read reads report.json.
func Read(path string) (*Report, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r := new(Report)
	if err := json.Unmarshal(text, r); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// Reopen prepares a report that was read for another verdict on its artifact. It drops what the gate has found,
// and draws the map, which report.json lacks.
func (r *Report) Reopen(ctx context.Context, artifact string) error {
	r.Findings = slices.DeleteFunc(r.Findings, func(f finding.Finding) bool { return f.Kind.OfGate() })
	r.Warnings = slices.DeleteFunc(r.Warnings, func(text string) bool { return strings.HasPrefix(text, GateWarning) })
	file, err := format.Open(artifact)
	if err != nil {
		return err
	}
	r.Map, err = drawMap(ctx, &file.Network().Walking)
	return errors.Join(err, file.Close())
}
