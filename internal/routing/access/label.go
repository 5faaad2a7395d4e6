package access

import "github.com/hubwalk/hubwalk/internal/base/model"

// Vertices returns a point's whole label, at the network's own pace. It must not be changed.
func (e *End) Vertices() []model.Arc { return e.vertices }
