package server

import (
	"container/list"
	"net/http"
	"slices"
	"sync"
	"time"
)

const (
	// maxUnsent is the memory that answers may hold while their clients read them, or fail to.
	maxUnsent = 256 << 20
	// writeSize has a long answer look at its deadline now and then. One write does so only if it has to wait.
	writeSize = 1 << 20
)

// outbox sends answers. A client that does not read holds no turn, but it holds its answer. When those pass
// the limit, the clients that have had the longest to read are cut off, so that nobody else is refused.
type outbox struct {
	limit int

	mutex   sync.Mutex
	parcels list.List // the oldest first
	bytes   int
}

type parcel struct {
	to    *http.ResponseController
	bytes int
}

func (o *outbox) send(w http.ResponseWriter, body []byte) {
	sending := o.add(&parcel{http.NewResponseController(w), len(body)})
	for part := range slices.Chunk(body, writeSize) {
		if _, err := w.Write(part); err != nil {
			break // a client that has left cannot be told
		}
	}

	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.remove(sending)
}

func (o *outbox) add(p *parcel) *list.Element {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	for o.parcels.Len() > 0 && o.bytes+p.bytes > o.limit {
		_ = o.remove(o.parcels.Front()).to.SetWriteDeadline(time.Now()) // it fails only if the connection is gone
	}
	o.bytes += p.bytes
	return o.parcels.PushBack(p)
}

// remove may be called twice for a parcel. The mutex must be held.
func (o *outbox) remove(e *list.Element) *parcel {
	p := o.parcels.Remove(e).(*parcel)
	o.bytes, p.bytes = o.bytes-p.bytes, 0
	return p
}

func (o *outbox) size() int64 {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return int64(o.bytes)
}
