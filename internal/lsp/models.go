package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/ide"
)

type modelNode struct {
	Name        string            `json:"name"`
	ID          string            `json:"id"`
	Package     string            `json:"package"`
	ORM         string            `json:"orm"`
	Table       string            `json:"table"`
	Inheritance string            `json:"inheritance"`
	Location    protocol.Location `json:"location"`
	Children    []modelNode       `json:"children"`
}

func (r *request) models(_ *ignored) (any, error) {
	views, err := r.views()
	roots := []modelNode{}
	for _, v := range views {
		roots = append(roots, v.modelNodes(ide.Tree(v.snapshot))...)
	}
	return roots, err
}

func (v *view) modelNodes(tree []*ide.Node) []modelNode {
	nodes := []modelNode{}
	for _, model := range tree {
		at, ok := v.snapshot.Locate(model.Decl.Name)
		if !ok {
			continue
		}
		node := modelNode{
			Name: model.Name(), ID: model.ID(), Package: model.Package(), ORM: model.ORM.String(), Inheritance: model.Inheritance.String(),
			Location: v.location(at), Children: v.modelNodes(model.Children),
		}
		if model.Table != nil {
			node.Table = model.Table.QualifiedName()
		}
		nodes = append(nodes, node)
	}
	return nodes
}

// membersParams name a model as ormls/models did, which may be some edits ago.
type membersParams struct {
	Name     string            `json:"name"`
	Location protocol.Location `json:"location"`
}

type member struct {
	Name     string            `json:"name"`
	Kind     string            `json:"kind"`
	Detail   string            `json:"detail"`
	Location protocol.Location `json:"location"`
}

func (r *request) members(params *membersParams) ([]member, error) {
	v, err := r.latestView(params.Location.URI)
	if v == nil {
		return nil, err
	}
	model := ide.ModelNamed(v.snapshot, v.file.Path, params.Name, v.offset(params.Location.Range.Start))
	if model == nil {
		return nil, nil
	}
	var members []member
	for _, m := range ide.Members(v.snapshot, model) {
		kind := "column"
		if m.Relationship {
			kind = "relationship"
		} else if m.PrimaryKey {
			kind = "key"
		}
		members = append(members, member{Name: m.Name, Kind: kind, Detail: m.Detail, Location: v.location(m.At)})
	}
	return members, nil
}
