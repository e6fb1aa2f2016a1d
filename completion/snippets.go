package completion

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
)

// startsDeclaration reports whether the cursor is in the only word of a line between declarations.
func (c *Cursor) startsDeclaration() bool {
	return c.topLevel && strings.HasSuffix(strings.TrimRightFunc(c.text[:c.offset], isWordRune), "\n") && strings.TrimSpace(c.restOfLine("")) == ""
}

// declarations offers snippets for a model and a subclass, below the imports. They are those of the
// ORMs that the file imports or its package uses or, for a first model, of all.
func (r *request) declarations() []Item {
	typed := lastWord(r.text[:r.offset])
	if r.header().end == 0 || r.offset-len(typed) <= r.header().insertAt || strings.Contains(r.text[r.offset:], "\nimport ") {
		return nil
	}
	offered := slices.DeleteFunc(slices.Clone(orms), func(orm schema.ORM) bool {
		return r.header().qualifier(orm) == "" && len(r.neighbours(orm)) == 0
	})
	if len(offered) == 0 {
		offered = preferring(orms, func(orm schema.ORM) bool {
			return slices.ContainsFunc(r.Schema.Models, func(model *schema.Model) bool { return model.ORM == orm })
		})
	}
	var items []Item
	for _, orm := range offered {
		items = append(items, r.snippetsOf(orm, r.neighbours(orm))...)
	}
	return r.replacing(typed, items)
}

// neighbours returns an ORM's models in the cursor's package.
func (r *request) neighbours(orm schema.ORM) []*schema.Model {
	var found []*schema.Model
	for _, model := range r.Schema.Models {
		if model.ORM == orm && model.Role != schema.RoleValue && r.inPackage(model) {
			found = append(found, model)
		}
	}
	return found
}

func (r *request) snippetsOf(orm schema.ORM, neighbours []*schema.Model) []Item {
	var addImport Edit
	qualifier := r.header().qualifier(orm)
	if qualifier == "" || qualifier == "_" {
		qualifier, addImport = orm.String(), r.header().importing(orm)
	}
	qualifier = strings.TrimPrefix(qualifier+".", "..")

	var items []Item
	add := func(label, detail, name string, fields ...string) {
		opening := "type ${1:" + name + "} struct {\n\t" + strings.Join(fields, "\n\t")
		snippet, text := opening+"\n\t$0\n}", withoutStops(opening)+"\n}"
		item := Item{Label: label, Kind: Declaration, Detail: detail, Help: text, Edit: Edit{Text: text}, Snippet: snippet}
		if strings.Contains(text, "\t"+qualifier) || strings.Contains(text, " "+qualifier) {
			item.Import = addImport
		}
		items = append(items, item)
	}
	switch orm {
	case schema.GORM:
		add("model (GORM)", "", "Name", qualifier+"Model")
	case schema.Bun:
		add("model (Bun)", "", "Name", qualifier+"BaseModel `bun:\"table:${2:names}\"`", "ID int64 `bun:\",pk,autoincrement\"`")
	default:
		add("model (orm)", "", "Name", cmp.Or(r.registryName(neighbours), qualifier+"Base")+" `orm:\"table:${2:name}\"`",
			"ID "+qualifier+"Mapped[int] `orm:\"primary_key\"`")
		for _, parent := range neighbours {
			if parent.Role != schema.RoleModel || parent.Table == nil || parent.Decl.Local || parent.Discriminator == nil && parent.Decl.Span.Path() != r.path {
				continue
			}
			label, identity := "subclass of "+parent.Name(), "polymorphic_identity:${2:child}"
			if free := r.freeIdentities(parent, nil); len(free) > 0 {
				identity = "polymorphic_identity:${3:" + literally(free[0]) + "}"
			}
			if parent.Discriminator != nil {
				add(label+" (single-table)", "shares "+parent.Table.Name, "Child", parent.Name()+" `orm:\""+identity+"\"`")
				identity = ";" + identity
			} else {
				identity = ""
			}
			if key := joinedKey(parent, qualifier); key != nil {
				add(label+" (joined-table)", "joins "+parent.Table.Name, "Child",
					append([]string{parent.Name() + " `orm:\"table:${2:child}" + identity + "\"`"}, key...)...)
			}
		}
	}
	return items
}

// registryName returns the registry that the package's models embed, as this file can name it.
func (r *request) registryName(neighbours []*schema.Model) string {
	for _, model := range neighbours {
		if model.Role == schema.RoleRegistry {
			return model.Name()
		}
	}
	for _, model := range r.Schema.Models {
		if model.Role == schema.RoleRegistry {
			if qualifier := r.header().nameOf(model.Decl.Object.Pkg()); len(qualifier) > 0 && qualifier != "_" {
				return strings.TrimPrefix(qualifier+".", "..") + model.Name()
			}
		}
	}
	return ""
}

// joinedKey returns the fields that join a child's table to its parent's, or nil if it has no key.
func joinedKey(parent *schema.Model, qualifier string) []string {
	if parent.Table.PrimaryKey == nil {
		return nil
	}
	var fields, names, references []string
	columns, table := parent.Table.PrimaryKey.Columns, mapped.Quote(parent.Table.Name)
	if parent.Table.Schema != "" {
		table = mapped.Quote(parent.Table.Schema) + "." + table
	}
	for _, column := range columns {
		if column.Field == nil || program.Unknown(column.Field.Type) {
			return nil
		}
		reference := literally(table + "." + mapped.Quote(column.Name))
		options := "primary_key"
		if len(columns) == 1 {
			options += ";foreign_key:" + reference
		}
		goType := program.TypeString(column.Field.Type, parent.Decl.Object.Pkg())
		fields = append(fields, fmt.Sprintf("%s %sMapped[%s] `orm:\"%s\"`", column.Field.Name, qualifier, goType, options))
		names, references = append(names, column.Field.Name), append(references, reference)
	}
	if len(columns) > 1 {
		fields = append(fields, fmt.Sprintf("_ %sForeignKey `orm:\"fields:%s;references:%s\"`", qualifier, strings.Join(names, ","),
			strings.Join(references, ",")))
	}
	return fields
}

var snippetEscaper = sync.OnceValue(func() *strings.Replacer { return strings.NewReplacer(`\`, `\\`, "$", `\$`, "}", `\}`) })

// literally spells the user's text for a tag inside a snippet.
func literally(text string) string {
	return snippetEscaper().Replace(new(tag.Tag).Escape(text))
}

var snippetSyntax = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\\(.)|\$\{\d:|\}`) })

// withoutStops returns the text that a snippet starts out as.
func withoutStops(snippet string) string { return snippetSyntax().ReplaceAllString(snippet, "$1") }
