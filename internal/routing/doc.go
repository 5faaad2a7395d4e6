// Package routing is the wing of the searches: the paper's algorithms, the walks at a journey's ends, plans, views of
// the timetable under filters and live updates, and finding places by name. It speaks in the artifact's numbers and
// seconds; package transit turns those into journeys.
//
// It may use artifact and base.
package routing
