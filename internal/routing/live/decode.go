package live

import (
	"iter"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/encoding/protowire"
)

// Decoding is half the work on a message, so a few pieces are decoded ahead, on other threads. The rest stays encoded.
const (
	pieceSize   = 16 << 10
	piecesAhead = 4
)

// entities yields the entities of a message whose outline is whole, in order, and nil for one that cannot be read.
func entities(message []byte) iter.Seq[*gtfs.FeedEntity] {
	return func(yield func(*gtfs.FeedEntity) bool) {
		var ahead []chan []*gtfs.FeedEntity
		for ; len(message) > 0 || len(ahead) > 0; ahead = ahead[1:] {
			for len(message) > 0 && len(ahead) <= piecesAhead {
				piece, decoded := firstPiece(message), make(chan []*gtfs.FeedEntity, 1)
				go func() { decoded <- decode(piece) }()
				message, ahead = message[len(piece):], append(ahead, decoded)
			}
			for _, entity := range <-ahead[0] {
				if !yield(entity) {
					return
				}
			}
		}
	}
}

// firstPiece returns the fields that start within pieceSize bytes.
func firstPiece(message []byte) []byte {
	size := 0
	for size < min(len(message), pieceSize) {
		_, _, n := protowire.ConsumeField(message[size:])
		size += n
	}
	return message[:size]
}

func decode(piece []byte) (all []*gtfs.FeedEntity) {
	for value := range values(piece, entityField, protowire.BytesType) {
		var entity gtfs.FeedEntity
		if data, _ := protowire.ConsumeBytes(value); len(data) > maxEntity || lenient.Unmarshal(data, &entity) != nil {
			all = append(all, nil)
		} else if !entity.GetIsDeleted() {
			all = append(all, &entity)
		}
	}
	return all
}
