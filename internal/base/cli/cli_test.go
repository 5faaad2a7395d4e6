package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

type echo struct {
	Text string `required:""`
}

func (e echo) Run(ctx context.Context, streams Streams) error {
	switch e.Text {
	case "fail":
		return errors.New("bad \x1b[2J\nrow")
	case "misuse":
		return Usagef("not like that")
	case "wait":
		return fmt.Errorf("waiting: %w", ctx.Err())
	}
	fmt.Fprintln(streams.Out, e.Text)
	return nil
}

func TestStatusAndStreams(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		args, out, err string
		status         int
	}{
		{"echo --text -30.1,-51.2", "-30.1,-51.2\n", "", Success},
		{"--version", "tool v", "", Success},
		{"echo --help", "Usage: tool echo --text=STRING [flags]\n\nRepeat a text.", "", Success},
		{"echo --text fail", "", "tool: bad \\x1b[2J\n  row\n", Failure},
		{"echo --text wait", "", "tool: interrupted\n", Failure},
		{"echo --text misuse", "", "tool: not like that\nRun", WrongCall},
		{"echo", "", "tool: missing flags", WrongCall},
		{"ecco", "", "tool: unexpected argument ecco", WrongCall},
		{"", "", "tool: expected", WrongCall},
	} {
		var out, err strings.Builder
		program := Program{Name: "tool", Commands: &struct {
			Echo echo `cmd:"" help:"Repeat a text."`
		}{}}
		status := program.Run(cancelled, strings.Fields(c.args), Streams{Out: &out, Err: &err})
		starts := func(got, want string) bool { return strings.HasPrefix(got, want) && (got == "") == (want == "") }
		if status != c.status || !starts(out.String(), c.out) || !starts(err.String(), c.err) {
			t.Errorf("tool %s: status %d, output %q, errors %q; want %+v", c.args, status, &out, &err, c)
		}
	}
}

func TestPrintable(t *testing.T) {
	got := Printable("São 'Bento'\t\x1b]0;x\a\u009b\u202e\xff")
	if want := `São 'Bento'\t\x1b]0;x\a\u009b\u202e` + "\ufffd"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
