//go:build !purego

package hublist

import "github.com/hubwalk/hubwalk/internal/base/model"

// Every arm64 processor has NEON.
//
//go:noescape
func relax(arrival []model.Seconds, blocks []Block, ends []uint32, hubs []Hub, bound model.Seconds)
