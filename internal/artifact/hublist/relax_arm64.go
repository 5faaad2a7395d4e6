//go:build !purego

package hublist

import "github.com/hubwalk/hubwalk/internal/base/model"

// Every arm64 processor has NEON.
//
//go:noescape
func relax(arrival []model.Seconds, list []Block, at, bound model.Seconds)
