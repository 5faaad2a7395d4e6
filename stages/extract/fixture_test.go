package extract_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/extract"
)

// object is a node, a way or a relation of a test map.
type object struct {
	kind       string
	id         int64
	version    int
	deleted    bool
	lat, lon   int64 // in 1e-7 degrees
	refs       []int64
	lats, lons []int64  // of the refs, if the way carries them
	tags       []string // key=value
}

// parse reads a map with one object per line, such as "way 7 v2 deleted 1 2 3 highway=path".
// "nodes 1 2 3" stands for several plain nodes. A node's longitude is its id in 1e-4 degrees, so that
// results can name it, unless "at" gives another.
func parse(text string) []object {
	var objects []object
	for line := range strings.Lines(strings.TrimSpace(text)) {
		words := strings.Fields(line)
		o := object{kind: words[0]}
		for _, word := range words[1:] {
			if n, err := strconv.ParseInt(word, 10, 64); err == nil {
				o.refs = append(o.refs, n)
			} else if strings.Contains(word, "=") {
				o.tags = append(o.tags, word)
			} else if o.deleted = word == "deleted"; word[0] == 'v' {
				o.version, _ = strconv.Atoi(word[1:])
			}
		}
		if o.kind == "nodes" {
			for _, id := range o.refs {
				objects = append(objects, object{kind: "node", id: id, lat: 45e7, lon: id * 1000})
			}
			continue
		}
		o.id, o.refs = o.refs[0], o.refs[1:]
		if o.kind == "node" {
			o.lat, o.lon = 45e7, o.id*1000
			if len(o.refs) > 0 {
				o.lon, o.refs = o.refs[0]*1000, nil
			}
		}
		objects = append(objects, o)
	}
	return objects
}

func asXML(text string) []byte {
	out := []byte("<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6'>\n")
	for _, o := range parse(text) {
		out = fmt.Appendf(out, "<%s id='%d' version='%d'", o.kind, o.id, o.version)
		if o.deleted {
			out = append(out, " action='delete'"...)
		}
		if o.kind == "node" {
			out = fmt.Appendf(out, " lat='%.7f' lon='%.7f'", float64(o.lat)/1e7, float64(o.lon)/1e7)
		}
		out = append(out, '>')
		for _, ref := range o.refs {
			if o.kind == "way" {
				out = fmt.Appendf(out, "<nd ref='%d'/>", ref)
			} else {
				out = fmt.Appendf(out, "<member type='way' ref='%d' role='outer'/>", ref)
			}
		}
		for _, tag := range o.tags {
			key, value, _ := strings.Cut(tag, "=")
			out = fmt.Appendf(out, "<tag k='%s' v='%s'/>", key, value)
		}
		out = fmt.Appendf(out, "</%s>\n", o.kind)
	}
	return append(out, "</osm>\n"...)
}

func gzipped(data []byte) []byte { return pack(gzip.NewWriter, data) }

// pack compresses data. Writing to memory cannot fail.
func pack[W io.WriteCloser](newWriter func(io.Writer) W, data []byte) []byte {
	var out bytes.Buffer
	w := newWriter(&out)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

// write stores data under a name that says nothing of its form.
func write(tb testing.TB, data []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "streets.dat")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// outcome runs the stage and returns its ways and notes as text, or its error.
// A further node in the same place, which is the copy of a barrier, gets a prime.
func outcome(tb testing.TB, data []byte) string {
	tb.Helper()
	path := write(tb, data)
	streets, notes, err := extract.Run(tb.Context(), path, 2, nil)
	if err != nil {
		message, named := strings.CutPrefix(err.Error(), path+": ")
		if !named {
			tb.Errorf("the error does not name the file: %v", err)
		}
		return "error: " + message
	}
	return describe(streets, notes)
}

func describe(streets *model.Streets, notes model.Notes) string {
	var parts []string
	for w := range streets.Ways.Len() {
		var names []string
		for _, n := range streets.Ways.At(w) {
			names = append(names, nodeName(streets, n))
		}
		parts = append(parts, strings.Join(names, " "))
	}
	for _, note := range notes {
		parts = append(parts, fmt.Sprintf("%d %s (%s)", note.Count, note.Kind, note.Examples[0].ID))
	}
	return strings.Join(parts, "; ")
}

func nodeName(streets *model.Streets, n model.NodeID) string {
	if n > 0 && streets.Nodes[n-1] == streets.Nodes[n] {
		return nodeName(streets, n-1) + "'"
	}
	return strconv.Itoa(int(streets.Nodes[n].Lon / 1000))
}
