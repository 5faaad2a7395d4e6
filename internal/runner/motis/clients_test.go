package motis_test

import (
	"flag"
	"os"
	"os/exec"
	"testing"
)

var clients = flag.Bool("clients", false, "run the npm clients, which must be installed in clients/")

func TestClients(t *testing.T) {
	if !*clients {
		t.Skip("needs Node.js: run make motis")
	}
	f := serve(t, demoTown(t))
	node := exec.CommandContext(t.Context(), "node", "--test-reporter=spec", "clients/clients.test.js")
	node.Env = append(os.Environ(), "MOTIS_BASE_URL="+f.url, "LIVE_FILE="+f.liveFile)
	output, err := node.CombinedOutput()
	t.Logf("%s", output)
	must(t, err)
}
