package internal

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/hubwalk/hubwalk/"

// mayUse lists, for each part of the module, the parts that it may import outside its tests.
// The stages are absent from their own list: none imports another.
var mayUse = map[string][]string{
	"base":     {"base"},
	"input":    {"input", "base"},
	"artifact": {"artifact", "base"},
	"routing":  {"routing", "artifact", "base"},
	"build":    {"build", "stages", "transit", "format", "input", "routing", "artifact", "base"},
	"runner":   {"runner", "transit", "format", "base"},
	"testkit":  {"testkit", "runner", "transit", "build", "stages", "format", "input", "routing", "artifact", "base"},

	"stages":              {"input", "base"},
	"format":              {"artifact", "base"},
	"transit":             {"format", "routing", "artifact", "base"},
	"transit/transitjson": {"runner", "transit"},
	"cmd/prep":            {"build", "format", "input", "artifact", "base"},
	"cmd/query":           {"runner", "transit", "base"},
}

// builder matches the packages, ours and others', that only a build needs.
var builder = regexp.MustCompile(`(?m)^.*(/stages/|/internal/(input|build)/|paulmach|rtree|progressbar).*$`)

func TestArchitecture(t *testing.T) {
	t.Run("imports follow the wings", func(t *testing.T) {
		for file, imports := range sources(t) {
			user := partOf(path.Dir(file))
			allowed, known := mayUse[user]
			if !known && file != "internal/doc.go" {
				t.Errorf("%s is in no wing", file)
			}
			for _, used := range imports {
				if !slices.Contains(allowed, partOf(used)) {
					t.Errorf("%s imports %s, and %s may use only %v", file, used, user, allowed)
				}
			}
		}
	})
	t.Run("the runner links no builder", func(t *testing.T) {
		for _, pkg := range []string{"cmd/query", "transit"} {
			if found := builder.FindAllString(linked(t, pkg), -1); len(found) > 0 {
				t.Errorf("%s links %q", pkg, found)
			}
		}
		if !builder.MatchString(linked(t, "cmd/prep")) {
			t.Error("the pattern does not even match what prep links")
		}
	})
}

// partOf returns the wing of a package or, outside the wings, its place at the top level.
func partOf(pkg string) string {
	if strings.HasPrefix(pkg, "cmd/") || strings.HasPrefix(pkg, "transit/") {
		return pkg
	}
	part, _, _ := strings.Cut(strings.TrimPrefix(pkg, "internal/"), "/")
	return part
}

// sources returns what each file that is not a test imports from the module. Unlike go list, reading the files
// here covers those of every platform, and tells go test when its cached result is stale.
func sources(t *testing.T) map[string][]string {
	root, imports := os.DirFS(".."), map[string][]string{}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && !holdsPackages(root, name):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		imports[name] = nil
		for _, spec := range file.Imports {
			if pkg, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
				imports[name] = append(imports[name], pkg)
			}
		}
		return nil
	})
	if err != nil || len(imports["cmd/query/serve.go"]) == 0 {
		t.Fatalf("read %d files, but not the imports of query serve: %v", len(imports), err)
	}
	return imports
}

// holdsPackages reports whether a folder may hold packages of this module, and not data, output or another module.
func holdsPackages(root fs.FS, folder string) bool {
	name := path.Base(folder)
	_, noModule := fs.Stat(root, folder+"/go.mod")
	return noModule != nil && name[0] != '.' && !slices.Contains([]string{"testdata", "node_modules", "artifacts", "bin", "dist"}, name)
}

// linked lists all the packages that one depends on.
func linked(t *testing.T, pkg string) string {
	list, err := exec.CommandContext(t.Context(), "go", "list", "-deps", module+pkg).Output()
	if err != nil {
		t.Fatalf("go list -deps %s: %v", pkg, err)
	}
	return string(list)
}
