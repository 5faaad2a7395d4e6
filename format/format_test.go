package format_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/envelope"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func encode(tb testing.TB, n *index.Network) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := format.Write(&file, n); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

// edit returns an artifact with other sections, and checksums that fit them.
func edit(tb testing.TB, file []byte, change func([]envelope.Section) []envelope.Section) []byte {
	tb.Helper()
	contents, err := envelope.Read(file)
	if err != nil {
		tb.Fatal(err)
	}
	var edited bytes.Buffer
	if err := envelope.Write(&edited, change(contents.Sections)); err != nil {
		tb.Fatal(err)
	}
	return edited.Bytes()
}

// save puts an artifact in a folder.
func save(tb testing.TB, dir string, file []byte) string {
	tb.Helper()
	if err := os.WriteFile(filepath.Join(dir, format.FileName), file, 0o644); err != nil {
		tb.Fatal(err)
	}
	return dir
}

func open(tb testing.TB, file []byte) (*format.File, error) {
	tb.Helper()
	f, err := format.Open(save(tb, tb.TempDir(), file))
	if err == nil {
		tb.Cleanup(func() {
			if err := f.Close(); err != nil {
				tb.Error(err)
			}
		})
	}
	return f, err
}

func TestAnArtifactIsWrittenBackAsItWasRead(t *testing.T) {
	for seed := range uint64(20) {
		file := encode(t, []*networktest.Network{networktest.Random(seed), networktest.WithSteps(seed)}[seed/10].Index(t))
		f, err := open(t, file)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !bytes.Equal(encode(t, f.Network()), file) {
			t.Errorf("seed %d: the bytes differ", seed)
		}
	}
}

func TestUnknownSectionsAreSkippedOnlyIfOptional(t *testing.T) {
	for optional, want := range map[bool]error{true: nil, false: format.ErrVersion} {
		_, err := open(t, edit(t, golden(t), func(s []envelope.Section) []envelope.Section {
			return append(s, envelope.Section{Tag: "fares", Codec: 77, Optional: optional, Data: []byte("new")})
		}))
		if !errors.Is(err, want) {
			t.Errorf("optional=%v: got %v, want %v", optional, err, want)
		}
	}
}

func TestEverySectionIsNeeded(t *testing.T) {
	f, err := open(t, golden(t))
	if err != nil {
		t.Fatal(err)
	}
	for i, section := range f.Sections() {
		_, err := open(t, edit(t, golden(t), func(s []envelope.Section) []envelope.Section { return slices.Delete(s, i, i+1) }))
		if !errors.Is(err, format.ErrCorrupt) {
			t.Errorf("without %s: got %v", section.Tag, err)
		}
	}
}

func TestIndexesOutOfBoundsAreRefused(t *testing.T) {
	for want, damage := range map[string]func(*index.Network){
		"dates":                           func(n *index.Network) { n.Meta.End = 0 },
		"stops":                           func(n *index.Network) { n.Walking.VertexStop[0] = n.Walking.VertexStop[1] },
		"hub labels":                      func(n *index.Network) { n.Walking.Unrestricted.In.Stops.Items[0].First = 1 << 20 },
		"transfers":                       func(n *index.Network) { n.Walking.Restricted.In.Hubs.Items[0].Time = -1 },
		"transfers are":                   func(n *index.Network) { n.Walking.Transfers.Items[0].Stop = 99 },
		"routes":                          func(n *index.Network) { n.Timetable.Runs.Items[0].Profile = 99 },
		"routes are":                      func(n *index.Network) { n.Copies.Trips[0].First = 7 },
		"connections":                     func(n *index.Network) { n.Connections.LongRides = nil },
		"names":                           func(n *index.Network) { n.Names.Points = n.Names.Points[1:] },
		"hub labels are":                  func(n *index.Network) { n.Wheelchair.Walking.Unrestricted.Out.Hubs.Items[0].ID = 99 },
		"stops and trips for wheelchairs": func(n *index.Network) { n.Wheelchair.Trips[0] = 3 },
	} {
		n := riderTown(t)
		damage(n)
		if _, err := open(t, encode(t, n)); !errors.Is(err, format.ErrCorrupt) || !strings.Contains(err.Error(), "its "+want) {
			t.Errorf("damaged %s: got %v", want, err)
		}
	}
}

func TestOtherFilesAreNamedForWhatTheyAre(t *testing.T) {
	file := golden(t)
	for want, content := range map[string][]byte{
		"damaged artifact: it is empty":             nil,
		"damaged artifact: it is truncated to 5000": file[:5000],
		"not a hubwalk artifact":                    []byte("<html>Not found</html>"),
		"it says version 9":                         slices.Concat(file[:8], []byte{9}, file[9:]),
		"fails its checksum":                        slices.Concat(file[:len(file)-1], []byte{0xff}),
	} {
		if _, err := open(t, content); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), format.FileName) {
			t.Errorf("got %v, want the file's name and %q", err, want)
		}
	}
	if _, err := format.Open(t.TempDir()); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("an empty folder gives %v", err)
	}
}
