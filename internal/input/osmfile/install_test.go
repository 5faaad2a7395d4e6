package osmfile

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// go install turns cgo on wherever there is a C compiler, and a library's C code may then need headers that are not there.
func TestTheProgramsNeedNoCCode(t *testing.T) {
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{if and .CgoFiles (not .Standard)}}{{.ImportPath}}{{end}}", "github.com/hubwalk/hubwalk/cmd/...")
	list.Env = append(os.Environ(), "CGO_ENABLED=1")
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	if packages := strings.Fields(string(out)); len(packages) > 0 {
		t.Errorf("these use cgo: %v", packages)
	}
}
