package lsp

import (
	"cmp"
	"errors"
	"path/filepath"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/ide"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/sql/dialect"
)

type saveDialectParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Dialect      string                          `json:"dialect"`
}

// saveDialect writes a dialect to the configuration that governs a document, where the command line finds it too.
func (r *request) saveDialect(params *saveDialectParams) (any, error) {
	chosen, err := dialect.Parse(params.Dialect)
	if err != nil {
		return nil, invalidParams("%v", err)
	}
	v, err := r.latestView(params.TextDocument.URI)
	switch {
	case err != nil:
		return nil, err
	case v == nil || v.project.single || !v.owns(v.file.Path):
		return nil, requestFailed(errors.New("this file is in none of the workspace's modules, so it has no " + config.FileName))
	case v.snapshot.ConfigError != nil:
		return nil, requestFailed(v.snapshot.ConfigError)
	}
	path := cmp.Or(v.snapshot.Config.For(v.file.Path).Path, filepath.Join(v.snapshot.Root, config.FileName))
	if err := config.SaveDialect(path, chosen, diagnostics.Codes()); err != nil {
		return nil, requestFailed(err)
	}
	r.locked(func() { r.changedOnDisk([]string{path}) })
	if warning := ide.Overruled(v.snapshot, v.file.Path, chosen); warning != "" {
		r.say(protocol.MessageTypeWarning, warning)
	}
	return map[string]uri.URI{"uri": uri.File(path)}, nil
}
