//go:build !(amd64 || arm64) || purego

package hublist

import "github.com/hubwalk/hubwalk/internal/base/model"

func relax(arrival []model.Seconds, list []Block, at, bound model.Seconds) {
	relaxPortable(arrival, list, at, bound)
}
