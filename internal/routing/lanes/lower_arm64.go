//go:build !purego

package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

//go:noescape
func lower(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) int
