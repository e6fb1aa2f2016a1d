package diagram

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
)

// Mermaid returns the diagram of some groups as Mermaid text.
func Mermaid(groups []*engine.Group) string {
	var text strings.Builder
	text.WriteString("erDiagram\n")
	for _, d := range Draw(groups) {
		if d.Assumed {
			fmt.Fprintf(&text, "    %%%% %s\n", d.Remark())
		}
		for _, box := range d.Boxes {
			if !box.Selected {
				continue
			}
			fmt.Fprintf(&text, "    %s {\n", quote(box.Name))
			for _, row := range box.Rows {
				fmt.Fprintf(&text, "        %s\n", attribute(row))
			}
			text.WriteString("    }\n")
		}
		for _, line := range d.Lines {
			fmt.Fprintf(&text, "    %s %s %s : %s\n", quote(line.To.Name), connector(line), quote(line.From.Name), quote(line.Label))
		}
	}
	return text.String()
}

func connector(line Line) string {
	one, stroke, many := "||", "..", "o{"
	if line.Optional {
		one = "|o"
	}
	if line.Enforced {
		stroke = "--"
	}
	if line.Single {
		many = "o|"
	}
	return one + stroke + many
}

// attribute returns a column's row. Mermaid takes only plain words for a type and a name, so what
// does not fit goes in the row's comment.
func attribute(row Row) string {
	var remarks []string
	name := word(row.Name)
	if name != row.Name {
		remarks = append(remarks, row.Name)
	}
	short, whole := typeWord(row.SQLType)
	if !whole {
		remarks = append(remarks, row.SQLType)
	}
	if row.Nullable && !row.PrimaryKey {
		remarks = append(remarks, "null")
	}
	if field := row.Field; field != nil && field.Model != nil {
		if field.Model.Inheritance == schema.SingleTable {
			remarks = append(remarks, "of "+field.Model.Name())
		}
		if field == field.Model.Discriminator {
			remarks = append(remarks, "discriminator")
		}
	}
	if row.Comment != "" {
		remarks = append(remarks, row.Comment)
	}
	text := strings.TrimSpace(short + " " + name + " " + strings.Join(row.Keys, ", "))
	if len(remarks) > 0 {
		text += " " + quote(strings.Join(remarks, ", "))
	}
	return text
}
