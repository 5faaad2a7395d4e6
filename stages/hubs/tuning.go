package hubs

var (
	minCore                    = 256
	verticesPerCore            = 30
	maxDegree                  = 48
	estimateArcs               = 60
	witnessArcs                = 1000
	stopWeight                 = 256
	floorWeight                = 4
	nodesPerVertex             = 64
	treesPerBatch              = 16
	batchShare                 = 3
	pEdge, pLevel, pStop, pDeg = 4.0, 1.0, 4.0, 0.0
	prior                      = 4.0
	refill                     = 0.6
)
