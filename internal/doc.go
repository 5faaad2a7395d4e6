// Package internal holds no code. Its folders are the wings, and each has a package comment that says
// what belongs there and what it may use. The test beside this file holds them to it.
//
// docs/architecture.md draws the wings, and follows the data through them.
package internal
