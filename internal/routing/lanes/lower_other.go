//go:build !(amd64 || arm64) || purego

package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func lower(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) int {
	return lowerPortable(fallen, known, times, least, delay, bound)
}
