package graph

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func TestWalkingKeepsTheFastestOfParallelArcs(t *testing.T) {
	footpaths := &model.Footpaths{Vertices: 3, Edges: []model.Edge{
		{From: 0, To: 1, Time: 9}, {From: 1, To: 1, Time: 2}, {From: 2, To: 1, Time: 0, OneWay: true},
	}}
	g := Walking(footpaths, []model.Transfer{{From: 0, To: 1, Time: 4}})
	if got := fmt.Sprint(g.At(0), g.At(1), g.At(2)); got != "[{1 4}] [{0 9}] [{1 0}]" {
		t.Errorf("the graph is %s", got)
	}
	r := Reverse(g)
	if got := fmt.Sprint(r.At(0), r.At(1), r.At(2)); got != "[{1 9}] [{0 4} {2 0}] []" {
		t.Errorf("its reverse is %s", got)
	}
}

func TestQueuePopsInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var q Queue
	var plain []int
	for range 5000 {
		if len(plain) == 0 || r.IntN(5) < 3 {
			time, v := r.IntN(50), r.IntN(10)
			q.Push(model.VertexID(v), model.Seconds(time))
			plain = append(plain, 10*time+v)
			continue
		}
		i := slices.Index(plain, slices.Min(plain))
		if v, time := q.Pop(); 10*int(time)+int(v) != plain[i] {
			t.Fatalf("popped vertex %d at %d, want %d at %d", v, time, plain[i]%10, plain[i]/10)
		}
		plain = slices.Delete(plain, i, i+1)
	}
}
