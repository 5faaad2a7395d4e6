package render

import (
	"context"
	"errors"
	"testing"

	"github.com/hubwalk/hubwalk/transit"
)

func TestAreasAreNotWrittenPastTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Areas(ctx, [][]transit.Area{make([]transit.Area, 2)}, When{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
