//go:build !amd64 || purego

package csa

import "github.com/hubwalk/hubwalk/internal/index"

func next(s *sieve, list []index.Connection, i, step int) int {
	return nextPortable(s, list, i, step)
}
