package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ide"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

func (r *request) definition(params *protocol.DefinitionParams) (any, error) {
	v, err := r.view(params.TextDocument.URI)
	if v == nil {
		return nil, err
	}
	return v.locations(ide.Definitions(v.snapshot, v.file.Path, v.offset(params.Position))), nil
}

func (r *request) references(params *protocol.ReferenceParams) (any, error) {
	v, err := r.view(params.TextDocument.URI)
	if v == nil {
		return nil, err
	}
	return v.locations(ide.References(v.snapshot, v.file.Path, v.offset(params.Position), params.Context.IncludeDeclaration)), nil
}

func (v *view) locations(places []source.Location) []protocol.Location {
	locations := make([]protocol.Location, len(places))
	for i, at := range places {
		locations[i] = v.location(at)
	}
	return locations
}

func (r *request) workspaceSymbols(params *protocol.WorkspaceSymbolParams) (any, error) {
	views, err := r.views()
	symbols := []protocol.SymbolInformation{}
	for _, v := range views {
		for _, symbol := range ide.Symbols(v.snapshot, params.Query) {
			base := protocol.BaseSymbolInformation{Name: symbol.Name, Kind: r.client.tableKind(), ContainerName: &symbol.Container}
			if symbol.Column {
				base.Kind = protocol.SymbolKindField
			}
			symbols = append(symbols, protocol.SymbolInformation{BaseSymbolInformation: base, Location: v.location(symbol.At)})
		}
	}
	return symbols, err
}

func (r *request) prepareTypeHierarchy(params *protocol.TypeHierarchyPrepareParams) (any, error) {
	v, err := r.view(params.TextDocument.URI)
	if v == nil {
		return nil, err
	}
	if model := ide.HierarchyAt(v.snapshot, v.file.Path, v.offset(params.Position)); model != nil {
		return v.hierarchyItems(model), nil
	}
	return nil, nil
}

func (r *request) supertypes(params *protocol.TypeHierarchySupertypesParams) (any, error) {
	return r.relatives(params.Item, ide.Supertypes)
}

func (r *request) subtypes(params *protocol.TypeHierarchySubtypesParams) (any, error) {
	return r.relatives(params.Item, ide.Subtypes)
}

func (r *request) relatives(item protocol.TypeHierarchyItem, of func(*engine.Snapshot, *schema.Model) []*schema.Model) (any, error) {
	v, err := r.latestView(item.URI)
	if v == nil {
		return nil, err
	}
	if model := ide.ModelNamed(v.snapshot, v.file.Path, item.Name, v.offset(item.SelectionRange.Start)); model != nil {
		return v.hierarchyItems(of(v.snapshot, model)...), nil
	}
	return nil, nil
}

func (v *view) hierarchyItems(models ...*schema.Model) []protocol.TypeHierarchyItem {
	items := []protocol.TypeHierarchyItem{}
	for _, model := range models {
		whole, _ := v.snapshot.Locate(model.Decl.Span)
		if name, ok := v.snapshot.Locate(model.Decl.Name); ok {
			items = append(items, protocol.TypeHierarchyItem{
				Name: model.Name(), Kind: protocol.SymbolKindStruct, Detail: new(ide.Summary(model)),
				URI: v.documents.uriOf(name.File.Path), Range: rangeOf(whole), SelectionRange: rangeOf(name),
			})
		}
	}
	return items
}
