package lsp

import (
	"cmp"
	"path/filepath"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ide"
	"github.com/ormls/ormls/internal/ide/diagram"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// The scopes of a preview or a diagram.
const (
	scopeModel     = "model"
	scopeFile      = "file"
	scopeWorkspace = "workspace"
)

type previewParams struct {
	TextDocument *protocol.TextDocumentIdentifier `json:"textDocument,omitzero"`
	Position     *protocol.Position               `json:"position,omitzero"`
	Scope        string                           `json:"scope,omitzero"`
	Dialect      string                           `json:"dialect,omitzero"`
	Queries      bool                             `json:"queries,omitzero"`
}

type preview struct {
	SQL     string `json:"sql"`
	Title   string `json:"title"`
	Dialect string `json:"dialect"`
	Assumed bool   `json:"assumed"`
}

func (r *request) diagram(params *previewParams) (any, error) {
	_, groups, err := r.selection(params)
	if len(groups) == 0 {
		return nil, err
	}
	return map[string]string{"mermaid": diagram.Mermaid(groups)}, nil
}

// preview returns nil where there are no models.
func (r *request) preview(params *previewParams) (*preview, error) {
	title, groups, err := r.selection(params)
	if len(groups) == 0 {
		return nil, err
	}
	return &preview{SQL: ide.Preview(groups, params.Queries), Title: title, Dialect: groups[0].Dialect.String(), Assumed: groups[0].Assumed}, nil
}

// scope returns the scope that was asked for, or else the narrowest that the parameters allow.
func (p *previewParams) scope() (string, error) {
	narrowest := scopeModel
	switch {
	case p.TextDocument == nil:
		narrowest = scopeWorkspace
	case p.Position == nil:
		narrowest = scopeFile
	}
	switch scope := cmp.Or(p.Scope, narrowest); {
	case scope == scopeModel && narrowest != scopeModel:
		return "", invalidParams(`the scope "model" needs a textDocument and a position`)
	case scope == scopeFile && narrowest == scopeWorkspace:
		return "", invalidParams(`the scope "file" needs a textDocument`)
	case scope != scopeModel && scope != scopeFile && scope != scopeWorkspace:
		return "", invalidParams("unknown scope %q; use model, file or workspace", scope)
	default:
		return scope, nil
	}
}

// selection returns the models that a request is about, and a name for them.
func (r *request) selection(params *previewParams) (title string, groups []*engine.Group, err error) {
	scope, err := params.scope()
	if err != nil {
		return "", nil, err
	}
	var filter engine.Filter
	if params.Dialect != "" {
		if filter.Dialect, err = dialect.Parse(params.Dialect); err != nil {
			return "", nil, invalidParams("%v", err)
		}
	}
	if scope == scopeWorkspace {
		views, err := r.views()
		return "workspace", selectWorkspace(views, params.TextDocument, filter), err
	}
	v, err := r.documentView(params.TextDocument.URI, scope == scopeModel)
	if v == nil {
		return "", nil, err
	}
	if scope == scopeFile {
		filter.File, filter.Tests = func(path string) bool { return path == v.file.Path }, true
		return filepath.Base(v.file.Path), v.snapshot.Select(filter), nil
	}
	if filter.Model = ide.ModelAt(v.snapshot, v.file.Path, v.offset(*params.Position)); !ide.Previewable(filter.Model) {
		return "", nil, nil
	}
	return filter.Model.Name(), v.snapshot.Select(filter), nil
}

// selectWorkspace takes the models of a document's project or, if that has none, of all projects.
func selectWorkspace(views []*view, document *protocol.TextDocumentIdentifier, filter engine.Filter) []*engine.Group {
	var all []*engine.Group
	for _, v := range views {
		groups := v.snapshot.Select(filter)
		if document != nil && len(groups) > 0 && v.owns(v.documents.pathOf(document.URI)) {
			return groups
		}
		all = append(all, groups...)
	}
	return all
}
