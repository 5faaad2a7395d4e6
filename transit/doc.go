// Package transit finds public transit journeys with unrestricted walking, in an artifact that
// hubwalk's prep has built.
//
// [Open] maps the artifact once. Any number of goroutines may then call [Network.Search] and the other
// methods. Results are plain values that stay valid after [Network.Close], and a [Place] from one
// network can be used on the next night's.
//
// The algorithms are those of Phan and Viennot, "Fast Public Transit Routing with Unrestricted Walking
// through Hub Labeling". Every answer is exact.
package transit
