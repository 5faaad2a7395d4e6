// Package runner is the wing behind query: reading questions, writing answers, files of queries, fetching live
// updates, the server and its map page.
// It asks only what any program could, so whatever it does, the public API can do too.
//
// It may use packages transit and format, and base.
package runner
