// Package input is the wing that reads other people's formats into plain values: GTFS, OpenStreetMap and the
// paper's plain instances. It also writes the demo town in them. Only the builder links it.
//
// It may use base.
package input
