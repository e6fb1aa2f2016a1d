package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/ide"
)

type modelNode struct {
	Name        string            `json:"name"`
	ID          string            `json:"id"`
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
			Name: model.Name(), ID: model.ID(), ORM: model.ORM.String(), Inheritance: model.Inheritance.String(),
			Location: v.location(at), Children: v.modelNodes(model.Children),
		}
		if model.Table != nil {
			node.Table = model.Table.QualifiedName()
		}
		nodes = append(nodes, node)
	}
	return nodes
}
