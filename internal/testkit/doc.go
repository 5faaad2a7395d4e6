// Package testkit is the wing of what checks and measures the rest: brute-force oracles, made-up networks,
// the benchmarks, and the checks of the manual and of what a release promised.
//
// It may use anything. Outside it, only tests may use it, so none of it is shipped.
package testkit
