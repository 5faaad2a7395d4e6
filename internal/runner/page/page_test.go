package page

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

func get(t *testing.T, urlPath, tag string) *httptest.ResponseRecorder {
	t.Helper()
	question, answer := httptest.NewRequest(http.MethodGet, urlPath, nil), httptest.NewRecorder()
	file, ok := Find(question)
	if !ok {
		t.Fatalf("there is nothing at %s", urlPath)
	}
	question.Header.Set("If-None-Match", tag)
	file.ServeHTTP(answer, question)
	return answer
}

var reference = regexp.MustCompile(`(?:href=|src=|url\(|from )"([^"]+\.\w+)"`)

// The page needs no internet if all that it refers to is here. No file may be left over either.
func TestThePageIsWhole(t *testing.T) {
	seen := map[string]bool{}
	var follow func(string)
	follow = func(urlPath string) {
		seen[urlPath] = true
		answer := get(t, urlPath, "")
		if header := answer.Header(); header.Get("Content-Type") == "" || !strings.HasPrefix(header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s has the headers %v", urlPath, header)
		}
		for _, match := range reference.FindAllStringSubmatch(answer.Body.String(), -1) {
			if next := path.Join(path.Dir(urlPath), match[1]); !seen[next] {
				follow(next)
			}
		}
	}
	follow("/")
	err := fs.WalkDir(web, "web", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != "web/index.html" && !seen["/page"+strings.TrimPrefix(name, "web")] {
			t.Errorf("nothing refers to %s", name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// npm may note where it found each tool, which would tie everyone to one person's mirror.
func TestTheLockfileNamesNoRegistry(t *testing.T) {
	if lock, err := os.ReadFile("package-lock.json"); err != nil || strings.Contains(string(lock), `"resolved"`) {
		t.Errorf("package-lock.json has addresses, or cannot be read: %v", err)
	}
}

func TestOnlyItsFilesAreFound(t *testing.T) {
	for _, urlPath := range []string{"/main.js", "/page", "/page/", "/page/map", "/page/index.html", "/page/../page.go", "/page/none.js"} {
		if _, ok := Find(httptest.NewRequest(http.MethodGet, urlPath, nil)); ok {
			t.Errorf("%q is found", urlPath)
		}
	}
	if _, ok := Find(httptest.NewRequest(http.MethodPost, "/", nil)); ok {
		t.Error("a POST finds the page")
	}
}

func TestAnUnchangedFileIsNotSentAgain(t *testing.T) {
	tag := get(t, "/", "").Header().Get("ETag")
	if same, other := get(t, "/", tag).Code, get(t, "/page/main.js", tag).Code; same != http.StatusNotModified || other != http.StatusOK {
		t.Errorf("with the page's tag, the page gets %d and a script %d", same, other)
	}
}
