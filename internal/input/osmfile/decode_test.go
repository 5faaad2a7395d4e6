package osmfile

import (
	"math/rand/v2"
	"testing"

	"github.com/paulmach/osm"
	"google.golang.org/protobuf/encoding/protowire"
)

func appendBytes(out []byte, number protowire.Number, content []byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(out, number, protowire.BytesType), content)
}

// randomObject returns a message whose fields are mostly plausible for an object, with lists of n small numbers.
func randomObject(random *rand.Rand, n int) (out []byte) {
	list := func(length int) (c column) {
		for range length {
			if random.IntN(40) == 0 {
				c = protowire.AppendVarint(c, random.Uint64()>>random.IntN(64))
			} else {
				c = append(c, byte(random.IntN(3)))
			}
		}
		return c
	}
	for number := protowire.Number(1); number <= denseTags; number++ {
		content := list(n)
		switch {
		case number == objectInfo || number == denseInfo:
			content = appendBytes(nil, protowire.Number(1+random.IntN(6)), content)
		case number == denseTags && random.IntN(2) == 0:
			content = list(6 * n)
		}
		switch random.IntN(40) {
		case 0: // absent
		case 1:
			out = protowire.AppendVarint(protowire.AppendTag(out, number, protowire.VarintType), content.first())
		case 2:
			out = appendBytes(appendBytes(out, number, content), number, list(1))
		case 3:
			out = appendBytes(out, number, append(content, 0x80))
		default:
			out = appendBytes(out, number, content)
		}
	}
	return out
}

// A fuzzer's mutations seldom get past the framing. These blocks are all nearly right, and none may cause a panic.
func TestOddBlocksAreReadOrRefused(t *testing.T) {
	const seed, blocks = 1, 100_000
	random := rand.New(rand.NewPCG(seed, 0))
	counts, refused := map[osm.Type]int{}, 0
	v := Visitor{
		Node:     func(*osm.Node) { counts[osm.TypeNode]++ },
		Way:      func(*osm.Way) { counts[osm.TypeWay]++ },
		Relation: func(*osm.Relation) { counts[osm.TypeRelation]++ },
	}
	table := appendBytes(appendBytes(appendBytes(nil, 1, []byte("a")), 1, []byte("b")), 1, []byte("c"))
	for range blocks {
		group := appendBytes(nil, protowire.Number(1+random.IntN(4)), randomObject(random, random.IntN(4)))
		d := decoder{visitor: v}
		if _, err := d.block(appendBytes(appendBytes(nil, blockStrings, table), blockGroup, group)); err != nil {
			refused++
		}
	}
	if min(refused, counts[osm.TypeNode], counts[osm.TypeWay], counts[osm.TypeRelation]) < blocks/50 {
		t.Errorf("seed %d: too few of some kind: %d blocks refused, %v read", seed, refused, counts)
	}
}
