// Package format writes and maps network.hw, the artifact that docs/format.md describes.
// Programs that ask for journeys use package transit, which opens artifacts for them.
package format

import (
	"encoding/binary"
	"errors"

	"github.com/hubwalk/hubwalk/internal/artifact/envelope"
)

// FileName is the name of the artifact in its folder.
const FileName = "network.hw"

var (
	// ErrNotArtifact means that a file is something else.
	ErrNotArtifact = envelope.ErrNotArtifact
	// ErrVersion means that an artifact needs a later release.
	ErrVersion = envelope.ErrVersion
	// ErrCorrupt means that an artifact is truncated or damaged.
	ErrCorrupt = envelope.ErrCorrupt
)

// StatedSize returns the size that an artifact's header gives it, so that a download can be bounded before it is whole.
// It needs the first 32 bytes.
func StatedSize(start []byte) (uint64, error) { return envelope.StatedSize(start) }

// checkByteOrder refuses a machine on which the file's arrays cannot be read in place.
func checkByteOrder() error {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return errors.New("artifacts need a little-endian machine")
	}
	return nil
}
