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

func TestSearchGoesOnlyAsFarAsAsked(t *testing.T) {
	// The way from 0 to 3 through the terminal 1 would be the shorter.
	g := Walking(&model.Footpaths{Vertices: 5, Edges: []model.Edge{
		{From: 0, To: 1, Time: 1}, {From: 1, To: 3, Time: 1}, {From: 0, To: 2, Time: 5}, {From: 2, To: 3, Time: 5},
	}}, nil)
	s := NewSearch(g, []model.StopID{1})
	s.Start(0)
	got := fmt.Sprint(s.TimeTo(2, 4), s.Settled())
	got += fmt.Sprint("; ", s.TimeTo(3, 10), s.TimeTo(4, model.Never), s.Settled())
	s.Start(1)
	got += fmt.Sprint("; ", s.Within(1), s.Time(2))
	if want := fmt.Sprint(model.Never, " [0 1]; 10 ", model.Never, " [0 1 2 3]; [1 0 3] 6"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCondense(t *testing.T) {
	g := Walking(&model.Footpaths{Vertices: 5}, []model.Transfer{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 0}, {From: 2, To: 3}, {From: 1, To: 3}})
	c, between := Condense(g)
	if c[0] != c[1] || c[1] != c[2] || between.Len() != 3 || len(between.Items) != 1 || between.At(int(c[0]))[0].To != c[3] {
		t.Errorf("the components are %v, joined by %v", c, between)
	}
}
