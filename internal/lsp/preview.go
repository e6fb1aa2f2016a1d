package lsp

import (
	"cmp"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ide"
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

// preview returns nil where there are no models.
func (r *request) preview(params *previewParams) (*preview, error) {
	selected, err := r.selection(params)
	if len(selected.groups) == 0 {
		return nil, err
	}
	first := selected.groups[0]
	return &preview{SQL: ide.Preview(selected.groups, params.Queries), Title: selected.title, Dialect: first.Dialect.String(), Assumed: first.Assumed}, nil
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

// A selection is the models that a request is about.
type selection struct {
	title  string
	groups []*engine.Group
	views  []*view // of each group
}

func (s selection) with(v *view, groups []*engine.Group) selection {
	s.groups, s.views = append(s.groups, groups...), append(s.views, slices.Repeat([]*view{v}, len(groups))...)
	return s
}

func (r *request) selection(params *previewParams) (selection, error) {
	scope, err := params.scope()
	if err != nil {
		return selection{}, err
	}
	var filter engine.Filter
	if params.Dialect != "" {
		if filter.Dialect, err = dialect.Parse(params.Dialect); err != nil {
			return selection{}, invalidParams("%v", err)
		}
	}
	if scope == scopeWorkspace {
		views, err := r.views()
		return selectWorkspace(views, params.TextDocument, filter), err
	}
	v, err := r.documentView(params.TextDocument.URI, scope == scopeModel)
	if v == nil {
		return selection{}, err
	}
	if scope == scopeFile {
		filter.File, filter.Tests = func(path string) bool { return path == v.file.Path }, true
		return selection{title: filepath.Base(v.file.Path)}.with(v, v.snapshot.Select(filter)), nil
	}
	offset := v.offset(*params.Position)
	filter.Model = cmp.Or(ide.ModelAt(v.snapshot, v.file.Path, offset), ide.ModelQueriedAt(v.snapshot, v.file.Path, offset))
	if !ide.Previewable(filter.Model) {
		return selection{}, nil
	}
	return selection{title: filter.Model.Name()}.with(v, v.snapshot.Select(filter)), nil
}

// selectWorkspace takes the models of a document's project or, if that has none, of all projects.
func selectWorkspace(views []*view, document *protocol.TextDocumentIdentifier, filter engine.Filter) selection {
	all := selection{title: scopeWorkspace}
	for _, v := range views {
		groups := v.snapshot.Select(filter)
		if document != nil && len(groups) > 0 && v.owns(v.documents.pathOf(document.URI)) {
			return selection{title: scopeWorkspace}.with(v, groups)
		}
		all = all.with(v, groups)
	}
	return all
}
