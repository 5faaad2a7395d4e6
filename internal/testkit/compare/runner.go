package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/hubwalk/hubwalk/transit"
)

// opening times a whole `query route` against the authors' router loading the instance.
func (b *bench) opening() error {
	rows, err := b.rows("uniform")
	if err != nil {
		return err
	}
	from, to, at := rows[0][0], rows[0][1], rows[0][2]
	seconds, err := b.fastest("route", b.artifact(), "--from", from, "--to", to, "--at", at)
	if err != nil {
		return err
	}
	private, err := b.privateMemory(from, to)
	if err != nil {
		return err
	}
	theirs, err := b.runRouter("uniform.csv", "-exit")
	if err != nil {
		return err
	}
	b.table("Opening, and one query", "", "hubwalk", "authors", "ratio")
	b.compare(seconds*1000, theirs.seconds*1000, "time, ms")
	if private > 0 {
		b.compare(private, theirs.megabytes, "private memory, MB")
	}
	return nil
}

// privateMemory returns all the anonymous memory of this process after it has opened the artifact and
// answered a query, or 0 where the system does not say. The mapping is shared, and is not part of it.
func (b *bench) privateMemory(from, to string) (megabytes float64, err error) {
	debug.FreeOSMemory()
	network, err := transit.Open(b.artifact())
	if err != nil {
		return 0, err
	}
	defer network.Close() //nolint:errcheck // it is only read
	_, err = network.Search(b.ctx, transit.Query{From: transit.Place{ID: from}, To: transit.Place{ID: to}, At: network.Info().Start})
	status, _ := os.ReadFile("/proc/self/status")
	_, anonymous, _ := strings.Cut(string(status), "RssAnon:")
	var kibibytes float64
	_, _ = fmt.Sscan(anonymous, &kibibytes)
	return kibibytes * 1024 / 1e6, err
}

// threads times whole runs of `query batch`, made long enough that opening the artifact hardly counts.
func (b *bench) threads() error {
	const enough = 3 // seconds
	b.table("Batch", "queries", "1 thread, s", "2 threads, s", "ratio")
	for count := 1000; ; count *= 3 {
		path, err := b.sample("uniform", count, false)
		if err != nil {
			return err
		}
		one, err := b.fastest("batch", b.artifact(), path, "--algo", "raptor", "--threads", "1")
		if err != nil {
			return err
		}
		if one >= enough {
			two, err := b.fastest("batch", b.artifact(), path, "--algo", "raptor", "--threads", "2")
			if err == nil {
				b.row(fmt.Sprint(count), figure(one), figure(two), figure(one/two))
			}
			return err
		}
	}
}
