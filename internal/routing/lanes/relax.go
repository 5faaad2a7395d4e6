package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Relax is hublist.Relax, which also adds to fallen each stop whose time it lowers.
func Relax(fallen Set, times []model.Seconds, lists *model.Lists[hublist.Block], hubs []hublist.Hub, bound model.Seconds) {
	relax(fallen[:(len(times)+63)/64], times, lists.Items, lists.Ends, hubs, bound)
}

func relaxPortable(fallen Set, times []model.Seconds, blocks []hublist.Block, ends []uint32, hubs []hublist.Hub, bound model.Seconds) {
	lists := model.Lists[hublist.Block]{Items: blocks, Ends: ends}
	for _, hub := range hubs {
		list := lists.At(int(hub.ID))
		for i := 0; i < len(list) && hub.Time+list[i].Time < bound; i++ {
			relaxBlock(fallen, times, &list[i], hub.Time+list[i].Time)
		}
	}
}

func relaxBlock(fallen Set, times []model.Seconds, block *hublist.Block, at model.Seconds) {
	for lane, extra := range &block.Extra {
		if stop, time := int(block.First)+lane, at+model.Seconds(extra); extra > hublist.Absent && time < times[stop] {
			times[stop] = time
			fallen.Add(stop)
		}
	}
}
