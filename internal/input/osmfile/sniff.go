package osmfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// form is the outermost encoding of a file.
type form int

const (
	formXML form = iota
	formGzip
	formBzip2
	formPBF
)

const (
	knownForms = "hubwalk reads .osm.pbf, .osm, .osm.gz and .osm.bz2"
	htmlPage   = "an HTML page (perhaps a server's error message)"
)

// strangers are files that people mistake for an extract, by their first bytes.
var strangers = []struct{ magic, name string }{
	{"PK\x03\x04", "a zip archive"},
	{"\xfd7zXZ\x00", "an xz archive"},
	{"\x28\xb5\x2f\xfd", "a zstd archive"},
	{"\xff\xe0\x04o5", "an o5m file"},
	{"version https://git-lfs", "a Git LFS pointer"},
	{"{", "JSON"},
	{"<html", htmlPage},
	{"<HTML", htmlPage},
}

// sniff recognises the binary forms. Anything else is taken for XML, whose reader has the last word.
func sniff(r io.Reader) (form, error) {
	head, err := io.ReadAll(io.LimitReader(r, 64))
	switch {
	case err != nil:
		return 0, withoutPath(err)
	case len(head) == 0:
		return 0, errors.New("the file is empty")
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return formGzip, nil
	case bytes.HasPrefix(head, []byte("BZh")):
		return formBzip2, nil
	case head[0] == 0 && (len(head) == 1 || head[1] == 0): // the length of a block's header, under 64 KiB
		return formPBF, nil
	}
	for _, stranger := range strangers {
		if bytes.HasPrefix(bytes.TrimSpace(head), []byte(stranger.magic)) {
			return 0, notAnExtract(stranger.name)
		}
	}
	return formXML, nil
}

func notAnExtract(what string) error {
	return fmt.Errorf("the file is %s, not an OpenStreetMap extract: %s", what, knownForms)
}
