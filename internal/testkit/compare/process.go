package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// outcome is what a program printed and cost.
type outcome struct {
	stdout, stderr []byte
	seconds        float64
	processor      float64 // seconds, on all cores together
	megabytes      float64 // peak resident memory
}

func (b *bench) prep(args ...string) (outcome, error) {
	return b.run(filepath.Join(b.Bin, "prep"), args...)
}

func (b *bench) query(args ...string) (outcome, error) {
	return b.run(filepath.Join(b.Bin, "query"), args...)
}

func (s *session) run(program string, args ...string) (outcome, error) {
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(s.ctx, program, args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	start := time.Now()
	if err := command.Run(); err != nil {
		return outcome{stdout: stdout.Bytes()}, fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, bytes.TrimSpace(stderr.Bytes()))
	}
	o := outcome{stdout: stdout.Bytes(), stderr: stderr.Bytes(), seconds: time.Since(start).Seconds()}
	o.processor = (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		o.megabytes = float64(usage.Maxrss) * 1024 / 1e6
		if runtime.GOOS == "darwin" { // which counts bytes
			o.megabytes /= 1024
		}
	}
	return o, nil
}

// fastest returns the shortest of a few runs of query, the one least disturbed by the rest of the machine.
func (b *bench) fastest(args ...string) (seconds float64, err error) {
	for i := range 3 {
		o, err := b.query(args...)
		if err != nil {
			return 0, err
		}
		if i == 0 || o.seconds < seconds {
			seconds = o.seconds
		}
	}
	return seconds, nil
}
