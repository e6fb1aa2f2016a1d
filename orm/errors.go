package orm

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ormls/ormls/orm/mapping"
)

// The errors that a program may want to tell apart, with [errors.Is].
var (
	ErrNotFound    = errors.New("no such row")
	ErrSeveralRows = errors.New("more than one row")
	ErrStale       = errors.New("the row was changed or deleted since it was loaded")
)

var errClosed = errors.New("orm: the session is closed; open another with DB.Session")

// errorf returns an error about a model.
func (m *mapper) errorf(format string, arguments ...any) error {
	return fmt.Errorf("orm: %s: %w", m.name, fmt.Errorf(format, arguments...))
}

// fieldError returns an error about one of a model's fields.
func (m *mapper) fieldError(name string, cause error) error {
	return fmt.Errorf("orm: %s.%s: %w", m.name, name, cause)
}

func staleCode(format string, arguments ...any) error {
	return fmt.Errorf("orm: %s; run ormls generate", fmt.Sprintf(format, arguments...))
}

type descendant = mapping.Descendant

func (m *mapper) notLinked(d descendant) error {
	path := d.Name[:strings.LastIndexByte(d.Name, '.')]
	return m.errorf("its descendant %s is not linked into the program, so those rows cannot be loaded; add import _ %q", d.Name, path)
}
