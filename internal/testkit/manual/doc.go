// Package manual holds only tests: that the manual's links lead somewhere, and that the archive of `make dist` stands alone.
package manual
