package hubs

import "github.com/hubwalk/hubwalk/internal/base/model"

// A tree is a shortest-path tree in preorder, so that a subtree is a range of nodes.
type tree struct {
	nodes   []node
	weight  int64  // of the roots that it stands for
	ceiling uint32 // the most that a subtree counts for
}

// paths returns the weight of the paths from the root into a subtree.
func (t *tree) paths(below uint32) int64 { return t.weight * int64(min(below, t.ceiling)) }

type node struct {
	vertex model.VertexID
	parent int32  // -1 for the root
	end    int32  // where its subtree ends
	below  uint32 // the weight left in its subtree, itself included; 0 once it is removed
}

// newTree lays out the visits of a search.
func newTree(visits []visit, weight []uint32) tree {
	size := make([]int32, len(visits))
	below := make([]uint32, len(visits))
	for i := len(visits) - 1; i >= 0; i-- {
		size[i]++
		below[i] += weight[visits[i].vertex]
		if p := visits[i].parent; p >= 0 {
			size[p] += size[i]
			below[p] += below[i]
		}
	}
	nodes := make([]node, len(visits))
	at := size // a visit's size is read once, just before its place is known
	for i, v := range visits {
		start, parent := int32(0), int32(-1)
		if v.parent >= 0 {
			parent = at[v.parent]
			start = nodes[parent].end
			nodes[parent].end += size[i]
		}
		nodes[start] = node{v.vertex, parent, start + 1, below[i]}
		at[i] = start
	}
	return tree{nodes: nodes}
}

// compact drops the removed nodes.
func (t *tree) compact() {
	kept := make([]int32, len(t.nodes)+1) // how many nodes stay before each place
	for i, n := range t.nodes {
		kept[i+1] = kept[i] + int32(min(n.below, 1))
	}
	nodes := make([]node, 0, kept[len(t.nodes)])
	for _, n := range t.nodes {
		if n.below > 0 {
			if n.parent >= 0 {
				n.parent = kept[n.parent]
			}
			n.end = kept[n.end]
			nodes = append(nodes, n)
		}
	}
	t.nodes = nodes
}
