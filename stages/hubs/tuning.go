package hubs

import "math"

// These constants trade time against label size. No value of them can make a distance wrong.

// Contraction.
const (
	// The core keeps one vertex in verticesPerCore, and at least minCore. A larger core gives the stops slightly
	// smaller labels, but it is slower to order, and all its labels are stored.
	verticesPerCore = 30
	minCore         = 1024
	// Labels lengthen with the map, so the time to order a core grows faster than the core. Past largeGraph vertices
	// the core therefore grows only with the square root of the graph.
	largeGraph = 300_000

	// maxDegree is the most neighbours that a contracted vertex may have: the work grows with their square.
	maxDegree = 48
	// witnessArcs is about how many arcs a witness search looks at before it gives up.
	witnessArcs = 1000
	// batchShare keeps a batch within the least important third of the remaining vertices.
	batchShare = 3

	// The terms of a priority.
	shortcutCost = 256 // for each shortcut per neighbour
	levelCost    = 32  // for each level below the vertex
	stopCost     = 384 // times the square root of the stops that it stands for
)

// Weights.
const (
	// stopWeight is the weight of one stop, fine enough to be shared among neighbours.
	stopWeight = 256
	// floorWeight is added to every core vertex: street corners need labels too.
	floorWeight = stopWeight / 8
)

// Sampling.
const (
	// A full sample has nodesPerVertex tree nodes for each core vertex. It is refilled when half of them are gone.
	nodesPerVertex = 96
	// A vertex beside a root has most of the tree below it, wherever it is. Against that noise, a subtree counts for
	// at most one part in subtreeShare of its tree, and a score is taken as if priorTrees more trees held the vertex.
	subtreeShare = 5
	priorTrees   = 4
)

// The entries that a label can gain before it has to move in memory.
const orderingRoom, promotionRoom = 16, 4

// Promotion.
const (
	// promotionPasses is how often each vertex is tried. Two lets either side of a directed graph give the hints.
	promotionPasses = 2
	// A vertex passes at most maxClimb of its hubs, and divides its rank by at most maxRise.
	maxClimb = 10
	maxRise  = 8
	// minGain is the weight of entries that a move must save to be worth its searches.
	minGain = stopWeight
)

// coreSize returns how many of n vertices are ordered by sampling.
func coreSize(n int) int {
	return max(minCore, min(n, int(math.Sqrt(float64(n)*largeGraph)))/verticesPerCore)
}

// batchSize returns how many searches run in parallel once done of them have run. It ignores the number of threads,
// so that the result does too.
func batchSize(done int) int { return 16 + done/6 }

// hubBatchSize returns how many hubs search at once after done of them. More would prune each other too much.
func hubBatchSize(done int) int { return 1 + done/12 }
