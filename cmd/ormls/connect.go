package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/db/database"
)

const urlHelp = `The URL is postgres://user@host/database, mysql://user@host/database or sqlite://path. It may also be a
Go driver's connection string, the path of a SQLite file, or env:NAME for a variable that holds any of those.
The database is only read.`

// A connection is the database that a command names.
type connection struct {
	address *database.Address
	timeout time.Duration
}

// connect makes a command take a URL as its first argument, and run with the rest.
func connect(command *cobra.Command, run func(c *connection, arguments []string) error) {
	c := &connection{}
	command.Flags().DurationVar(&c.timeout, "timeout", 30*time.Second, "give up when connecting and reading take longer than this")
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
			if database.IsAddress(argument) {
				return errors.New("only the first argument may be a URL")
			}
		}
		return run(c, arguments[1:])
	}
}

func (c *connection) read(command *cobra.Command, use func(*database.Reader) error) error {
	return database.Read(command.Context(), c.address, c.timeout, use)
}
