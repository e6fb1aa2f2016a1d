package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/ide/diagram"
	"github.com/ormls/ormls/internal/source"
)

type diagramResult struct {
	Mermaid string        `json:"mermaid"`
	Boxes   []diagramBox  `json:"boxes"`
	Lines   []diagramLine `json:"lines"`
}

type diagramBox struct {
	Name     string             `json:"name"`
	Model    string             `json:"model"`
	Location *protocol.Location `json:"location,omitzero"`
	Columns  []diagramColumn    `json:"columns"`
}

type diagramColumn struct {
	Name     string             `json:"name"`
	Type     string             `json:"type"`
	Nullable bool               `json:"nullable"`
	Keys     []string           `json:"keys"`
	Location *protocol.Location `json:"location,omitzero"`
}

type diagramLine struct {
	From     string   `json:"from"`
	To       string   `json:"to"`
	Columns  []string `json:"columns"`
	Label    string   `json:"label"`
	Inherits bool     `json:"inherits"`
	Enforced bool     `json:"enforced"`
	Optional bool     `json:"optional"`
	Single   bool     `json:"single"`
}

func (r *request) diagram(params *previewParams) (*diagramResult, error) {
	selected, err := r.selection(params)
	if len(selected.groups) == 0 {
		return nil, err
	}
	result := &diagramResult{Mermaid: diagram.Mermaid(selected.groups)}
	for i, drawing := range diagram.Draw(selected.groups) {
		for _, box := range drawing.Boxes {
			result.Boxes = append(result.Boxes, selected.views[i].diagramBox(box))
		}
		for _, line := range drawing.Lines {
			result.Lines = append(result.Lines, diagramLine{
				From: line.From.Name, To: line.To.Name, Columns: line.Columns, Label: line.Label,
				Inherits: line.Inherits, Enforced: line.Enforced, Optional: line.Optional, Single: line.Single,
			})
		}
	}
	return result, nil
}

func (v *view) diagramBox(box *diagram.Box) diagramBox {
	result := diagramBox{Name: box.Name}
	if box.Table != nil && box.Table.Generated {
		result.Location = v.locate(box.Table.Span)
	} else if box.Model != nil {
		result.Model, result.Location = box.Model.Name(), v.locate(box.Model.Decl.Name)
	}
	for _, row := range box.Rows {
		result.Columns = append(result.Columns, diagramColumn{
			Name: row.Name, Type: row.SQLType, Nullable: row.Nullable && !row.PrimaryKey, Keys: row.Keys, Location: v.locate(row.Span()),
		})
	}
	return result
}

// locate returns where a span is, or nil.
func (v *view) locate(span source.Span) *protocol.Location {
	if at, ok := v.snapshot.Locate(span); ok {
		return new(v.location(at))
	}
	return nil
}
