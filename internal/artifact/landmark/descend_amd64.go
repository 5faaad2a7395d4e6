//go:build !purego

package landmark

import "golang.org/x/sys/cpu"

func descend(bounds []Least, t Table, levels *[Potentials]Least, flip Least) {
	if cpu.X86.HasAVX2 {
		descendAVX2(bounds, t, levels, flip)
	} else {
		descendPortable(bounds, t, levels, flip)
	}
}

//go:noescape
func descendAVX2(bounds []Least, t Table, levels *[Potentials]Least, flip Least)
