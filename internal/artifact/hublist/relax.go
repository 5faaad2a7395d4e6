package hublist

import "github.com/hubwalk/hubwalk/internal/base/model"

// HubID numbers the hubs of one labeling.
type HubID int32

// Hub is a hub and a time: in a label that of the walk to it or from it, and in a search that at which it is reached.
type Hub struct {
	ID   HubID
	Time model.Seconds
}

// Relax lowers the arrival time at each stop in the lists of some hubs to the time at the hub plus the walk.
// It leaves a list at the first block that lies wholly at or past bound. No time may be negative.
func Relax(arrival []model.Seconds, lists *model.Lists[Block], hubs []Hub, bound model.Seconds) {
	relax(arrival, lists.Items, lists.Ends, hubs, bound)
}

// relaxPortable is Relax without vector instructions.
func relaxPortable(arrival []model.Seconds, blocks []Block, ends []uint32, hubs []Hub, bound model.Seconds) {
	lists := model.Lists[Block]{Items: blocks, Ends: ends}
	for _, hub := range hubs {
		list := lists.At(int(hub.ID))
		for i := 0; i < len(list) && hub.Time+list[i].Time < bound; i++ {
			list[i].relax((*[Lanes]model.Seconds)(arrival[list[i].First:]), hub.Time+list[i].Time)
		}
	}
}

func (b *Block) relax(arrival *[Lanes]model.Seconds, time model.Seconds) {
	for lane, extra := range &b.Extra {
		// The sign of Absent turns the sum into the largest unsigned number, without a branch.
		reached := uint32(time+model.Seconds(extra)) | uint32(int32(extra)>>31)
		arrival[lane] = model.Seconds(min(uint32(arrival[lane]), reached))
	}
}
