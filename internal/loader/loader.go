// Package loader reads from disk the declarations that models need, and nothing else.
package loader

import (
	"context"

	"github.com/ormls/ormls/internal/program"
	"github.com/ormls/ormls/internal/source"
)

type Loader struct{ root string }
type Module struct {
	Dir    string
	Direct []string
}
type Result struct {
	Program *program.Program
	Files   *source.Files
	Modules []Module
	Notices []string
}

func Root(dir string) (string, bool)           { return dir, true }
func New(root string) *Loader                  { return &Loader{root} }
func NewFile(path string) *Loader              { return &Loader{path} }
func (l *Loader) Dir() string                  { return l.root }
func (l *Loader) SetOverlay(path, text string) {}
func (l *Loader) RemoveOverlay(path string)    {}
func (l *Loader) Changed(path string)          {}
func (l *Loader) Load(context.Context, []string) (*Result, error) {
	return &Result{Program: program.New(nil, false), Files: source.NewFiles(nil)}, nil
}
