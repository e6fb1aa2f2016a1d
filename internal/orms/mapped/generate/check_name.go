package generate

import (
	"regexp"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

func (p *Package) findClashes() []finding.Finding {
	var findings []finding.Finding
	for _, name := range p.Names() {
		at := p.declarationOf(name)
		if !at.Valid() {
			continue
		}
		purpose, cause := name.Struct.Name(), name.Struct.Decl.Name
		if name.Field != nil {
			purpose, cause = purpose+"."+name.Field.Name, name.Field.Span()
		}
		findings = append(findings, finding.Errorf(finding.GeneratedName, at,
			"ormls generate declares %s for %s, so it cannot write %s; rename this one", name.Name, purpose, FileName).
			See(cause, "it is generated for this"))
	}
	return findings
}

// declarationOf returns where the program declares a name of the file, if it does.
func (p *Package) declarationOf(name Name) source.Span {
	key := name.Name
	if name.Method {
		key = name.Struct.Name() + "." + key
		for _, field := range name.Struct.Fields {
			if field.Name == name.Name && field.Via == nil {
				return field.Span()
			}
		}
	}
	chunk := p.Declared[key]
	if chunk == nil {
		return source.Span{}
	}
	at := regexp.MustCompile(`(?m)(?:^\s*|(?:func|type|var|const|[(),])\s*)(` + name.Name + `)[^\pL\pN_]`).FindStringSubmatchIndex(chunk.Text + "\n")
	if at == nil {
		return source.Span{Chunk: chunk}
	}
	return source.Span{Chunk: chunk, Start: at[2], End: at[3]}
}
