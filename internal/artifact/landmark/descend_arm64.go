//go:build !purego

package landmark

//go:noescape
func descend(bounds []Least, t Table, levels *[Potentials]Least, flip Least)
