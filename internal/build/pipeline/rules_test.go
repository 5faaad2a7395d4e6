package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func TestTheReportCountsRulesAndNamesEachThatIsLeftOut(t *testing.T) {
	town := newTown(t)
	town.City.Model = model.Rider
	town.write("feed/transfers.txt", "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nA,B,2,300\nB,B,1\nC,A,3\n"+strings.Repeat("A,D,1\n", 1200))
	for _, change := range []func(){func() {}, func() {}, func() { town.City.Date = "2023-09-12" }} {
		change()
		r := town.build()
		far := r.Notes[0]
		if r.Model != model.Rider || r.Rules.Enforced != 3 || r.Rules.Banned != 1 || r.Rules.LeftOut != 1200 ||
			len(far.Examples) != 1200 || far.Examples[1199].Line != 1204 {
			t.Fatalf("after %q the rules are %+v, with %d examples of %s", computed(r), r.Rules, len(far.Examples), far.Kind)
		}
	}
	page, err := os.ReadFile(filepath.Join(town.Out, "report.html"))
	town.must(err)
	for _, want := range []string{"minimum times (type 2)", "transfers.txt line 1004<", "report.json names all 1,200"} {
		if !strings.Contains(string(page), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}
