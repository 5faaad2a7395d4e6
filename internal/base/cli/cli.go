// Package cli is what prep and query share: parsing, exit statuses, --version and signals.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"reflect"
	"strings"
	"syscall"
	_ "time/tzdata" // a server or a container may have no zone database

	"github.com/alecthomas/kong"
)

// The exit statuses.
const (
	Success   = 0
	Failure   = 1
	WrongCall = 2
)

// Streams are a program's standard files. Results go to Out; progress, warnings and errors go to Err.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// Program is a command-line program.
type Program struct {
	Name, Description string
	// Commands points to a kong grammar, with a field for each command that bears its name.
	// The Run method of a command may take a context.Context and Streams.
	Commands any
}

type usageError struct{ error }

// Usagef returns an error that ends the program with the status WrongCall.
func Usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// Main runs the program and exits. SIGINT or SIGTERM cancels the command's context; a second one kills at once.
func (p Program) Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	os.Exit(p.Run(ctx, os.Args[1:], Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}

// Run parses args, runs the command that they name, and returns the exit status.
func (p Program) Run(ctx context.Context, args []string, streams Streams) int {
	var flags struct {
		Version kong.VersionFlag `help:"Print the version."`
	}
	answered := false // by --help or --version
	parser := kong.Must(&flags, p.grammar(args),
		kong.Name(p.Name), kong.Description(p.Description),
		kong.Vars{"version": p.Name + " " + Version()},
		kong.Writers(streams.Out, streams.Err),
		kong.Exit(func(int) { answered = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.WithHyphenPrefixedParameters(true), // --from -30.03,-51.23
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(streams))

	call, err := parser.Parse(args)
	switch {
	case answered:
		return Success
	case err != nil:
		err = usageError{err}
	default:
		err = call.Run()
	}
	return p.finish(ctx, err, streams.Err)
}

// grammar keeps to the command that the arguments begin with, if they do. Building all takes longer than most searches.
func (p Program) grammar(args []string) kong.Option {
	commands := reflect.ValueOf(p.Commands).Elem()
	for i := range commands.NumField() {
		if field := commands.Type().Field(i); len(args) > 0 && args[0] == strings.ToLower(field.Name) {
			return kong.DynamicCommand(args[0], field.Tag.Get("help"), field.Tag.Get("group"), commands.Field(i).Addr().Interface())
		}
	}
	return kong.Embed(p.Commands)
}

func (p Program) finish(ctx context.Context, err error, stderr io.Writer) int {
	if err == nil {
		return Success
	}
	if ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))) {
		err = errors.New("interrupted")
	}
	// Later lines are indented, so that quoted input cannot pass for a message of ours.
	lead := p.Name + ": "
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintln(stderr, lead+Printable(line))
		lead = "  "
	}
	if errors.As(err, &usageError{}) {
		fmt.Fprintf(stderr, "Run \"%s --help\" for usage.\n", p.Name)
		return WrongCall
	}
	return Failure
}
