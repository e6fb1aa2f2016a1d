package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/db/database"
)

const urlHelp = `The URL is postgres://user@host/database, mysql://user@host/database or sqlite://path, or
env:NAME for an environment variable that holds one. The database is only read.`

// A connection is the database that a command names.
type connection struct {
	address *database.Address
	timeout time.Duration
}

// connect makes a command take a URL as its first argument, and run with the rest. No error of it
// holds a password, wherever on the command line that was put.
func connect(command *cobra.Command, run func(c *connection, arguments []string) error) {
	c := &connection{}
	command.Flags().DurationVar(&c.timeout, "timeout", 30*time.Second, "give up when connecting and reading take longer than this")
	command.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return database.Redact(err, os.Args...) })
	command.RunE = func(_ *cobra.Command, arguments []string) (err error) {
		if len(arguments) == 0 {
			return fmt.Errorf("%s needs the URL of a database, or env:NAME for a variable that holds it", command.Name())
		}
		if c.timeout <= 0 {
			return errors.New("--timeout must be positive, as in --timeout 30s")
		}
		if c.address, err = database.ParseAddress(arguments[0]); err != nil {
			return err
		}
		for _, argument := range arguments[1:] {
			if strings.Contains(argument, "://") {
				return errors.New("only the first argument may be a URL")
			}
		}
		if err = run(c, arguments[1:]); errors.Is(err, errFindings) {
			return err
		}
		return database.Redact(err, os.Args...)
	}
}

func (c *connection) read(command *cobra.Command, use func(*database.Reader) error) error {
	return database.Read(command.Context(), c.address, c.timeout, use)
}
