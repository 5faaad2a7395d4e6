// Package page is the map page that the server shows at /. docs/page.md is its manual.
//
// The folder web is served as it is, with no build step. The page asks only the server's public routes.
// The other files here check it: `make page` runs them.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"net/http"
	"path"
	"strings"
	"time"
)

//go:embed web
var web embed.FS

// policy lets the page load its own files and ask its own server. The browser refuses all else,
// and any string that a script offers it as markup. The sources of pictures come last, so that a basemap's can follow.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; " +
	"frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'; img-src 'self'"

// mediaTypes does not depend on the system's own table, since a browser runs no module of the wrong type.
var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

// File is one of the page's files.
type File struct {
	name    string
	content []byte
	basemap Basemap
}

// Find returns the file that a GET or a HEAD asks for: the page at /, or one of its parts under /page/.
func Find(r *http.Request) (File, bool) {
	name, isPart := strings.CutPrefix(r.URL.Path, "/page/")
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		return File{}, false
	case r.URL.Path == "/":
		name = "index.html"
	case !isPart || name == "index.html":
		return File{}, false
	}
	content, err := web.ReadFile("web/" + name)
	return File{name: name, content: content}, err == nil
}

// Under returns the file with a policy that also lets the page show a basemap's tiles.
func (f File) Under(basemap Basemap) File {
	f.basemap = basemap
	return f
}

// ServeHTTP sends the file. A browser keeps it, but asks each time whether it has changed, so that it never mixes two releases.
func (f File) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Type", mediaTypes[path.Ext(f.name)])
	header.Set("Content-Security-Policy", strings.TrimSpace(policy+" "+f.basemap.origin))
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", fmt.Sprintf(`"%.8x"`, sha256.Sum256(f.content)))
	http.ServeContent(w, r, f.name, time.Time{}, bytes.NewReader(f.content))
}
