package format

import "golang.org/x/sys/unix"

// advise asks for huge pages, should the file have to be read from disk. A kernel without them says no, harmlessly.
func advise(mapping []byte) { _ = unix.Madvise(mapping, unix.MADV_HUGEPAGE) }
