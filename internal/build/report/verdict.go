package report

import (
	"github.com/hubwalk/hubwalk/internal/build/finding"
	"github.com/hubwalk/hubwalk/internal/build/gate"
)

// Outcome is what the gate has done with an artifact.
type Outcome string

// The outcomes.
const (
	Passed  Outcome = "passed"
	Skipped Outcome = "skipped" // there was nothing to compare with, and nothing else to refuse
	Forced  Outcome = "forced"
	Refused Outcome = "refused"
)

// GateWarning starts each warning that repeats a finding of the gate.
const GateWarning = "gate: "

// Gate is the comparison with the artifact that was published before.
type Gate struct {
	Outcome  Outcome        `json:"outcome"`
	Settings gate.Settings  `json:"settings"`
	Checks   []gate.Check   `json:"checks"`
	Trips    []gate.OwnTrip `json:"trips,omitempty"`
}

// Judge adds what the gate has found, and gives the verdict. A refusal that force overrides leaves the verdict check.
func (r *Report) Judge(result *gate.Result, force bool) {
	r.Artifact.Checksum, r.Diff, r.Gate.Checks, r.Gate.Trips = result.Checksum, result.Diff, result.Checks, result.Trips
	r.Findings = append(r.Findings, result.Findings...)
	finding.Sort(r.Findings)
	switch {
	case result.Useless() || result.Refuses() && !force:
		r.Gate.Outcome = Refused
	case result.Refuses():
		r.Gate.Outcome = Forced
	case result.Diff == nil:
		r.Gate.Outcome = Skipped
	default:
		r.Gate.Outcome = Passed
	}
	switch {
	case r.Gate.Outcome == Refused:
		r.Verdict = finding.Refused
	case len(r.Findings) > 0:
		r.Verdict = finding.Check
	default:
		r.Verdict, r.Findings = finding.Good, []finding.Finding{}
	}
}
