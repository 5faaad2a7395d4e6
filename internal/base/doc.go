// Package base is the wing of what both programs stand on: the values that stages hand to each other,
// geometry, graphs, dates, delimited text, API keys and the command line.
// Nothing here knows of a feed, an artifact or a search.
//
// It uses no other wing.
package base
