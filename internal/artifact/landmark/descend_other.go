//go:build !(amd64 || arm64) || purego

package landmark

func descend(bounds []Least, t Table, levels *[Potentials]Least, flip Least) {
	descendPortable(bounds, t, levels, flip)
}
