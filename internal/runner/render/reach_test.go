package render

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

func TestAreasAreNotWrittenPastTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Areas(ctx, make([]transit.Area, 2), time.Time{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
