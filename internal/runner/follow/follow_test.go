package follow

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/runner/source"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// night returns an artifact that is longer than startSize, and differs from that of any other night.
func night(t *testing.T, n int) []byte {
	t.Helper()
	file, err := os.ReadFile(networktest.Parse(t, fmt.Sprintf("trip t A@8:00 B@8:%02d", 10+n)).Write(t))
	must(t, err)
	if len(file) < startSize+200 {
		t.Fatalf("the artifact has only %d bytes", len(file))
	}
	return file
}

func opens(path string) error {
	file, err := format.Open(path)
	if err != nil {
		return err
	}
	return file.Close()
}

// site is a web server on loopback, with a cache that follows it.
type site struct {
	*Cache
	t         *testing.T
	url, dir  string
	handler   atomic.Pointer[http.HandlerFunc]
	downloads int // that were finished and checked
}

func newSite(t *testing.T) *site {
	s := &site{t: t, dir: t.TempDir()}
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*s.handler.Load())(w, r) }))
	t.Cleanup(web.Close)
	s.url = web.URL + "/network.hw"
	s.restart()
	return s
}

func (s *site) restart() {
	var err error
	s.Cache, err = Open(source.Source{URL: s.url}, s.dir)
	must(s.t, err)
}

func (s *site) do(handler http.HandlerFunc) { s.handler.Store(&handler) }

// offer serves a file with a tag and a date, either of which may be zero.
func offer(file []byte, tag string, date time.Time) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if tag != "" {
			w.Header().Set("ETag", `"`+tag+`"`)
		}
		http.ServeContent(w, r, "", date, bytes.NewReader(file))
	}
}

func (s *site) refresh() error {
	return s.Refresh(s.t.Context(), func(path string) error {
		if path != s.Path() {
			s.downloads++
		}
		return opens(path)
	})
}

func (s *site) expect(what string, file []byte) {
	s.t.Helper()
	held, err := os.ReadFile(s.Path())
	if must(s.t, err); !bytes.Equal(held, file) {
		s.t.Errorf("%s: the copy is another file", what)
	}
	if _, err := os.Stat(s.partial()); err == nil {
		s.t.Errorf("%s: a partial download is left", what)
	}
}

func endless(start []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for _, err := w.Write(start); err == nil; {
			_, err = w.Write(make([]byte, 4096))
		}
	}
}

func TestABadAnswerNeverReplacesTheCopy(t *testing.T) {
	s, good, next := newSite(t), night(t, 0), night(t, 1)
	s.do(offer(good, "good", time.Time{}))
	must(t, s.refresh())
	flipped, huge := bytes.Clone(next), bytes.Clone(next)
	flipped[len(next)-1] ^= 1
	binary.LittleEndian.PutUint64(huge[16:], 1<<50)
	plain := func(file []byte) http.HandlerFunc { return offer(file, "", time.Time{}) }
	for want, handler := range map[string]http.HandlerFunc{
		"truncated to 0 bytes": plain(nil),
		"truncated to 4196 of": plain(next[:startSize+100]),
		"fails its checksum":   plain(flipped),
		"an HTML page":         plain([]byte("\n<!DOCTYPE html><title>Sign in</title>")),
		"not a hubwalk":        endless(nil),
		"its header says":      endless(next),
		"the limit of 32 GiB":  endless(huge),
		"404 Not Found":        http.NotFound,
		"redirects than the":   func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, r.URL.Path, http.StatusFound) },
		"broke off after 4196 ": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", fmt.Sprint(len(next)))
			_, _ = w.Write(next[:startSize+100])
		},
	} {
		s.do(handler)
		routecheck.ExpectError(t, s.refresh(), want)
		s.expect(want, good)
	}
	s.source.Timeout = 50 * time.Millisecond
	s.do(func(w http.ResponseWriter, r *http.Request) { // a byte now and then is no sign of life
		for i := 0; r.Context().Err() == nil; i++ {
			_, _ = w.Write(next[i%len(next):][:1])
			_ = http.NewResponseController(w).Flush()
			time.Sleep(10 * time.Millisecond)
		}
	})
	routecheck.ExpectError(t, s.refresh(), "less than 1 MiB came")
	s.expect("a trickle", good)

	s.source.Timeout = 0
	s.do(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		packed := gzip.NewWriter(w)
		_, _ = packed.Write(next)
		_ = packed.Close()
	})
	must(t, s.refresh())
	s.expect("a good night", next)
}

// The third night is a rollback: the first file again, with its old date.
func TestEachFileIsDownloadedOnce(t *testing.T) {
	files := [][]byte{night(t, 0), night(t, 1)}
	date := func(n int) time.Time { return time.Date(2024, 3, 4+n, 3, 0, 0, 0, time.UTC) }
	for name, handler := range map[string]func(n int) http.HandlerFunc{
		"tags":    func(n int) http.HandlerFunc { return offer(files[n], fmt.Sprint(n), date(n)) },
		"dates":   func(n int) http.HandlerFunc { return offer(files[n], "", date(n)) },
		"neither": func(n int) http.HandlerFunc { return offer(files[n], "", time.Time{}) },
		"dates, but none in a 304": func(n int) http.HandlerFunc {
			return func(w http.ResponseWriter, r *http.Request) {
				if since, err := http.ParseTime(r.Header.Get("If-Modified-Since")); err == nil && !date(n).After(since) {
					w.WriteHeader(http.StatusNotModified)
				} else {
					offer(files[n], "", date(n))(w, r)
				}
			}
		},
		"one date, which is now": func(n int) http.HandlerFunc {
			return func(w http.ResponseWriter, r *http.Request) {
				w.Header().Set("Date", date(0).Format(http.TimeFormat))
				offer(files[n], "", date(0))(w, r)
			}
		},
		"one tag, behind a redirect": func(n int) http.HandlerFunc {
			return func(w http.ResponseWriter, r *http.Request) {
				if own := fmt.Sprint("/", n); r.URL.Path != own {
					http.Redirect(w, r, own, http.StatusFound)
				} else {
					offer(files[n], "same", time.Time{})(w, r)
				}
			}
		},
	} {
		s := newSite(t)
		var conditional atomic.Int64
		for _, n := range []int{0, 1, 0} {
			s.do(func(w http.ResponseWriter, r *http.Request) {
				if r.Header.Get("If-None-Match")+r.Header.Get("If-Modified-Since") != "" {
					conditional.Add(1)
				}
				handler(n)(w, r)
			})
			must(t, errors.Join(s.refresh(), s.refresh()))
			s.restart()
			must(t, s.refresh())
			s.expect(name, files[n])
		}
		canAsk := name != "neither" && name != "one date, which is now"
		if s.downloads != 3 || canAsk != (conditional.Load() >= 3) {
			t.Errorf("%s: three nights took %d downloads, and %d requests were conditional", name, s.downloads, conditional.Load())
		}
	}
}

func TestARefusedFileIsFetchedLessAndLessOften(t *testing.T) {
	s, good := newSite(t), night(t, 0)
	s.do(offer(good[:len(good)-1], "tag", time.Time{}))
	var fetched []int
	for poll := range 20 {
		before := s.downloads
		if err := s.refresh(); !errors.Is(err, ErrRefused) {
			t.Fatalf("poll %d gives %v", poll, err)
		}
		if s.downloads > before {
			fetched = append(fetched, poll)
		}
	}
	routecheck.Expect(t, "the polls that fetch it", fmt.Sprint(fetched), "[0 1 3 7 15]")
	s.do(offer(good, "mended", time.Time{}))
	must(t, s.refresh())
}

func TestALostOrDamagedCopyIsFetchedAgain(t *testing.T) {
	s, good := newSite(t), night(t, 0)
	s.do(offer(good, "tag", time.Time{}))
	must(t, errors.Join(s.refresh(), os.RemoveAll(s.dir), s.refresh()))
	s.expect("after the cache was cleared", good)
	must(t, os.Truncate(s.Path(), startSize+1))
	s.restart()
	must(t, s.refresh())
	s.expect("after damage", good)
}

func TestServersMayShareACache(t *testing.T) {
	s, good := newSite(t), night(t, 0)
	s.do(offer(good, "tag", time.Time{}))
	var servers sync.WaitGroup
	errs := make([]error, 3)
	for i := range errs {
		cache, err := Open(source.Source{URL: s.url}, s.dir)
		must(t, err)
		servers.Go(func() { errs[i] = cache.Refresh(t.Context(), opens) })
	}
	servers.Wait()
	must(t, errors.Join(errs...))
	s.expect("shared", good)
	other, err := Open(source.Source{URL: s.url + "?city=other"}, s.dir)
	if must(t, err); other.Path() == s.Path() {
		t.Error("two URLs have one copy")
	}
}

// TestMain lets the test's program act as a follower that refreshes without pause.
func TestMain(m *testing.M) {
	url := os.Getenv("FOLLOW_URL")
	if url == "" {
		os.Exit(m.Run())
	}
	cache, err := Open(source.Source{URL: url}, os.Getenv("FOLLOW_DIR"))
	for err == nil {
		err = cache.Refresh(context.Background(), opens)
	}
	os.Exit(1)
}

// Each answer is the other night's file, sent in pieces, so the follower is always somewhere in a download.
func TestAKillLeavesAWholeCopy(t *testing.T) {
	s, files := newSite(t), [][]byte{night(t, 0), night(t, 1)}
	s.do(offer(files[0], "", time.Time{}))
	must(t, s.refresh())
	var answers atomic.Int64
	s.do(func(w http.ResponseWriter, _ *http.Request) {
		for piece := range slices.Chunk(files[answers.Add(1)%2], 512) {
			_, _ = w.Write(piece)
			_ = http.NewResponseController(w).Flush()
			time.Sleep(200 * time.Microsecond)
		}
	})
	random, midway := rand.New(rand.NewPCG(1, 2)), 0
	for kills := 0; kills < 20 || midway == 0; kills++ {
		follower := exec.CommandContext(t.Context(), os.Args[0])
		follower.Env = append(os.Environ(), "FOLLOW_URL="+s.url, "FOLLOW_DIR="+s.dir)
		before := answers.Load()
		must(t, follower.Start())
		for deadline := time.Now().Add(30 * time.Second); answers.Load() < before+2; time.Sleep(time.Millisecond) {
			if time.Now().After(deadline) || kills > 500 {
				t.Fatalf("after %d kills, the follower has stopped or is never caught in a download", kills)
			}
		}
		time.Sleep(time.Duration(random.IntN(20_000)) * time.Microsecond)
		must(t, follower.Process.Kill())
		routecheck.ExpectError(t, follower.Wait(), "killed")
		must(t, opens(s.Path()))
		if _, err := os.Stat(s.partial()); err == nil {
			midway++
		}
	}
	s.do(offer(files[1], "", time.Time{}))
	must(t, s.refresh())
	s.expect("after the kills", files[1])
	if left, _ := filepath.Glob(filepath.Join(s.dir, "*", "*")); len(left) != 2 {
		t.Errorf("the cache holds %q, not just the copy and the lock", left)
	}
}
