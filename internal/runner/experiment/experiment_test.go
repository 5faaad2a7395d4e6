package experiment

import "testing"

func TestStatistics(t *testing.T) {
	for _, c := range []struct {
		count int
		want  [3]float64 // the mean, the median and p99 of 1, 2, ... count
	}{{1, [3]float64{1, 1, 1}}, {4, [3]float64{2.5, 2.5, 4}}, {100, [3]float64{50.5, 50.5, 99}}, {1001, [3]float64{501, 501, 991}}} {
		values := make([]float64, c.count)
		for i := range values {
			values[i] = float64(i + 1)
		}
		if got := [3]float64{mean(values), median(values), percentile(values, 99)}; got != c.want {
			t.Errorf("%d values: got %v, want %v", c.count, got, c.want)
		}
	}
}

func TestFigure(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 0.012345: "0.0123", 1: "1.00", 26.44: "26.4", 11644.2: "11644"} {
		if got := figure(x); got != want {
			t.Errorf("%v is written %s, want %s", x, got, want)
		}
	}
}
