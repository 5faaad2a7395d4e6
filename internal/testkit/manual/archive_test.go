package manual

import (
	"bufio"
	"errors"
	"flag"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	archive = flag.String("archive", "", "an archive of `make dist` for this platform")

	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")
	listening  = regexp.MustCompile(`listening.*(http://[\d.:]+)`)
)

// theirFiles are the names under which the README speaks of the reader's own files, and the demo's files that stand in.
var theirFiles = map[string]string{
	"streets.osm.pbf": "artifacts/demo/demo-sources/streets.osm",
	"gtfs.zip":        "artifacts/demo/demo-sources/gtfs.zip",
}

func TestArchiveStandsAlone(t *testing.T) {
	if *archive == "" {
		t.Skip("`make dist-check` runs this")
	}
	folder := unpack(t, *archive)
	for _, broken := range brokenLinks(t, os.DirFS(folder)) {
		t.Error(broken)
	}
	for name, standIn := range theirFiles {
		must(t, os.Symlink(standIn, filepath.Join(folder, name)))
	}
	served := false
	for _, block := range shellBlock.FindAllStringSubmatch(read(t, folder, "README.md"), -1) {
		for line := range strings.Lines(block[1]) {
			line, _, _ = strings.Cut(strings.TrimSpace(line), " #")
			if strings.Contains(line, " serve ") {
				checkServer(t, folder, line)
				served = true
			} else if out, err := shell(t, folder, line).CombinedOutput(); err != nil {
				t.Fatalf("%s: %v\n%s", line, err, out)
			}
		}
	}
	if !served {
		t.Error("the README's commands do not get as far as the server")
	}
}

func unpack(t *testing.T, file string) string {
	parent := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "tar", "-xzf", file, "-C", parent).CombinedOutput(); err != nil {
		t.Fatalf("tar: %v\n%s", err, out)
	}
	return filepath.Join(parent, strings.TrimSuffix(filepath.Base(file), ".tar.gz"))
}

// shell runs a line where no other program can be found.
func shell(t *testing.T, folder, line string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), "/bin/sh", "-c", "exec "+line)
	command.Dir, command.Env = folder, []string{"PATH=" + t.TempDir()}
	return command
}

// checkServer starts the server on a free port. It must show the page, and the same contract as the archive holds.
func checkServer(t *testing.T, folder, line string) {
	server := shell(t, folder, line+" --listen 127.0.0.1:0")
	log, err := server.StderrPipe()
	must(t, err)
	must(t, server.Start())
	defer func() { must(t, errors.Join(server.Process.Signal(os.Interrupt), server.Wait())) }()

	for lines := bufio.NewScanner(log); lines.Scan(); {
		if match := listening.FindStringSubmatch(lines.Text()); match != nil {
			if !strings.Contains(get(t, match[1]+"/"), "<canvas") || get(t, match[1]+"/openapi.json") != read(t, folder, "docs/openapi.json") {
				t.Error("the server has no map page, or another openapi.json than the archive")
			}
			return
		}
	}
	t.Errorf("%s: the server never listened", line)
}

func get(t *testing.T, url string) string {
	answer, err := http.Get(url)
	must(t, err)
	body, err := io.ReadAll(answer.Body)
	must(t, errors.Join(err, answer.Body.Close()))
	return string(body)
}

func read(t *testing.T, folder, name string) string {
	text, err := os.ReadFile(filepath.Join(folder, name))
	must(t, err)
	return string(text)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
