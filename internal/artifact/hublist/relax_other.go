//go:build !(amd64 || arm64) || purego

package hublist

import "github.com/hubwalk/hubwalk/internal/base/model"

func relax(arrival []model.Seconds, blocks []Block, ends []uint32, hubs []Hub, bound model.Seconds) {
	relaxPortable(arrival, blocks, ends, hubs, bound)
}
