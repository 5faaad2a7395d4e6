//go:build !purego

package landmark

//go:noescape
func descend(bounds []Least, t Table, levels *Block, flip Least)
