package manual

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The study's blocks of shell print the result that it shows, and draw its map.
func TestTheStudyRuns(t *testing.T) {
	if testing.Short() {
		t.Skip("builds both programs")
	}
	root, folder := filepath.Join("..", "..", ".."), t.TempDir()
	build := exec.CommandContext(t.Context(), "go", "build", "-o", filepath.Join(folder, "bin")+"/", "./cmd/...")
	build.Dir = root
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	page, script := read(t, root, "docs/analysis.md"), "set -e\n"
	for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
		script += block[1]
	}
	study := exec.CommandContext(t.Context(), "sh", "-c", script)
	study.Dir = folder
	out, err := study.CombinedOutput()
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if result := lines[len(lines)-1]; err != nil || !strings.Contains(page, "```\n"+result+"\n```") {
		t.Fatalf("%v\n%s", err, out)
	}
	if read(t, folder, "study/change.svg") != read(t, root, "docs/analysis.svg") {
		t.Error("docs/analysis.svg is not the map that the study draws")
	}
}
