package download

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func zipOf(t *testing.T, name string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	if _, err := w.Create(name); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot write a zip archive")
	}
	return b.String()
}

func gzipOf(t *testing.T, text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	if _, err := w.Write([]byte(text)); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}
	return b.String()
}

func TestFormats(t *testing.T) {
	const (
		header = "\x00\x00\x00\x0d\x0a\x09OSMHeader\x18\x02ab"
		pbf    = header + "\x00\x00\x00\x0b\x0a\x07OSMData\x18\x03abc"
		page   = "<html>Sorry</html>"
	)
	xml := "<?xml version='1.0'?><osm>" + strings.Repeat("<node/>", 30_000) + "</osm>\n"
	feed := zipOf(t, "feed/Stop_Times.TXT")
	for i, c := range []struct {
		check         func(context.Context, string) error
		content, want string
	}{
		{LooksLikeGTFS, feed, "<nil>"},
		{LooksLikeGTFS, feed[:len(feed)-9], "not a whole zip archive"},
		{LooksLikeGTFS, page, "not a whole zip archive"},
		{LooksLikeGTFS, zipOf(t, "readme.txt"), "without stop_times.txt"},
		{LooksLikeOSM, pbf, "<nil>"},
		{LooksLikeOSM, pbf[:len(pbf)-1], "cut short"},
		{LooksLikeOSM, pbf[:len(header)+4], "cut short"},
		{LooksLikeOSM, header, "cut short"},
		{LooksLikeOSM, xml, "<nil>"},
		{LooksLikeOSM, xml[:len(xml)-4], "cut short"},
		{LooksLikeOSM, gzipOf(t, xml), "<nil>"},
		{LooksLikeOSM, gzipOf(t, xml)[:200], "cut short"},
		{LooksLikeOSM, gzipOf(t, page), "error page"},
		{LooksLikeOSM, page, "error page"},
		{LooksLikeOSM, "", "not an OpenStreetMap extract"},
	} {
		path := filepath.Join(t.TempDir(), "download")
		if err := os.WriteFile(path, []byte(c.content), 0o666); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(c.check(t.Context(), path)); !strings.Contains(got, c.want) {
			t.Errorf("case %d: got %s, want %s", i, got, c.want)
		}
	}
}
