package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Relax is hublist.Relax, which also adds to fallen each stop whose time it lowers.
func Relax(fallen Set, times []model.Seconds, lists *model.Lists[hublist.Block], hubs []hublist.Hub, bound model.Seconds) {
	fallen = fallen[:(len(times)+63)/64]
	for _, hub := range hubs {
		relaxList(fallen, times, lists.At(int(hub.ID)), hub.Time, bound)
	}
}

func relaxListPortable(fallen Set, times []model.Seconds, list []hublist.Block, at, bound model.Seconds) {
	for i := 0; i < len(list) && at+list[i].Time < bound; i++ {
		block := &list[i]
		for lane, extra := range &block.Extra {
			if stop, time := int(block.First)+lane, at+block.Time+model.Seconds(extra); extra > hublist.Absent && time < times[stop] {
				times[stop] = time
				fallen.Add(stop)
			}
		}
	}
}
