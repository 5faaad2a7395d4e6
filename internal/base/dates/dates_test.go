package dates

import (
	"errors"
	"testing"
	"time"
)

func TestParse(t *testing.T) {
	for want, texts := range map[string][]string{
		"2023-09-11": {"20230911", " 20230911.0", "2023-09-11", "2023/9/11", "2023-09-11 00:00:00", "2023-09-11T00:00:00Z", "11-SEP-2023", "September 11, 2023"},
		"2023-12-25": {"25/12/2023", "12/25/2023", "25.12.2023"},
		"2023-01-01": {"1/1/2023"},
		"1969-12-31": {"19691231"},
		"ambiguous":  {"11/09/2023", "1.2.2024", "23-09-11", "25/12/23"},
		"no date":    {"", "202412311", "20230229", "20231301", "230911", "2.023091E+07", "-20230911", "2023-09-31", "2023-09-11 08:00", "soon"},
	} {
		for _, text := range texts {
			date, err := Parse(text)
			got := date.Format(time.DateOnly)
			if errors.Is(err, ErrAmbiguous) {
				got = "ambiguous"
			} else if err != nil {
				got = "no date"
			}
			if got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}
