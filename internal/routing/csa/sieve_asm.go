//go:build (amd64 || arm64) && !purego

package csa

import "github.com/hubwalk/hubwalk/internal/artifact/index"

//go:noescape
func sift(s *sieve, list []index.Connection) (passed uint64)
