//go:build !purego

package csa

import "github.com/hubwalk/hubwalk/internal/index"

//go:noescape
func next(s *sieve, list []index.Connection, i, step int) int
