package main

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestSidesTakeTurnsAndGetTheirMedians(t *testing.T) {
	d := duel{beside: &beside{Time: time.Hour}, sides: [2]side{{name: "a"}, {name: "b"}}}
	var order string
	medians, rounds, err := d.turns(func(s *side) ([]float64, error) {
		order += s.name
		if len(order) == 1 {
			return []float64{1000, 0}, nil // a disturbance
		}
		return []float64{float64(s.name[0] - 'a' + 1), float64(strings.Count(order, s.name))}, nil
	})
	if got := fmt.Sprint(medians, rounds, err, " ", order[:8]); got != "[[1 10.5] [2 10.5]] 20 <nil> abbaabba" {
		t.Errorf("got %s", got)
	}
}
