// Package build is the wing behind prep: all that lies around the stages, from a city file and its downloads,
// through the cache and the layout of the arrays, to a checked and published artifact and its report.
//
// It may use the stages, package format, input, routing, artifact and base.
package build
