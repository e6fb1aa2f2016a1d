package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A choice is a flag with a fixed set of values.
type choice struct {
	value   string
	allowed []string
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.allowed, "|") }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		return fmt.Errorf("use one of %s", strings.Join(c.allowed, ", "))
	}
	c.value = value
	return nil
}

// formatFlag adds --format, whose default is the first of the formats.
func formatFlag(command *cobra.Command, formats ...string) *choice {
	format := &choice{formats[0], formats}
	command.Flags().Var(format, "format", "the form of the output")
	completeFlag(command, "format", formats)
	return format
}

type dialectFlag struct{ *dialect.Dialect }

func (d dialectFlag) Type() string { return strings.Join(dialect.Names(), "|") }

func (d dialectFlag) Set(value string) (err error) {
	*d.Dialect, err = dialect.Parse(value)
	return err
}

func completeFlag(command *cobra.Command, name string, values []string) {
	// It fails only for a flag that does not exist.
	_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// indentedJSON encodes plain data, which cannot fail.
func indentedJSON(value any) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(value)
	return text.Bytes()
}
