// Package artifact is the wing of what lies in network.hw: the envelope, and the arrays that are read in place,
// each with the checks that make it safe. It is the one thing on which the builder and the runner must agree.
// Package format puts its parts together as a file.
//
// It may use base.
package artifact
