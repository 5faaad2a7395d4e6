//go:build !linux

package format

func advise([]byte) {}
