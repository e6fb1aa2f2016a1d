package manual

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
)

var valueNames = map[tag.ValueKind]string{
	tag.Bool: "true or false", tag.Int: "a number", tag.FreeText: "text", tag.SQL: "SQL", tag.SQLType: "an SQL type",
	tag.OwnField: "a field of the model", tag.TargetField: "a field of the target", tag.EitherField: "a field of either side",
	tag.TableName: "a table", tag.TableColumn: "`[schema.]table.column`", tag.SourceColumn: "a column", tag.JoinPair: "`own=other`",
}

// Options returns the page that lists the options of each grammar, by where they go.
func Options(grammars ...*tag.Grammar) string {
	var page strings.Builder
	page.WriteString(generatedNotice + "# Tag options\n\nValidation, completion and hover use these same tables.\n")
	for _, g := range grammars {
		fmt.Fprintf(&page, "\n## The `%s` tag\n\n%s\n", g.Key, syntaxOf(g))
		for _, name := range tag.Anywhere.Names() {
			specs := slices.DeleteFunc(slices.Clone(g.Specs), func(s tag.Spec) bool { return !slices.Contains(s.Places.Names(), name) })
			if slices.ContainsFunc(specs, func(s tag.Spec) bool { return s.Places != tag.Anywhere }) {
				writeOptions(&page, "On "+name, specs)
			}
		}
		for i, spec := range g.Specs {
			if users := sharingParts(g.Specs, spec); len(users) > 0 && len(sharingParts(g.Specs[:i], spec)) == 0 {
				writeOptions(&page, "Inside "+strings.Join(users, " and ")+", separated by commas", spec.Parts)
			}
		}
	}
	return page.String()
}

func sameParts(a, b tag.Spec) bool {
	return len(a.Parts) > 0 && len(b.Parts) > 0 && &a.Parts[0] == &b.Parts[0]
}

func sharingParts(specs []tag.Spec, spec tag.Spec) (names []string) {
	for _, other := range specs {
		if sameParts(other, spec) {
			names = append(names, "`"+other.Name+"`")
		}
	}
	return names
}

func syntaxOf(g *tag.Grammar) string {
	text := "Options are `flag` or `key:value`, separated by `" + g.Separator + "`."
	if g.NameFirst {
		text += " A first item without a colon is the column's name, so write `,pk` for a flag alone."
	}
	if g.FoldCase {
		return text + " A key's letter case does not matter."
	}
	return text + " Keys are case-sensitive."
}

func writeOptions(page *strings.Builder, heading string, specs []tag.Spec) {
	fmt.Fprintf(page, "\n### %s\n\n| Option | Value | Meaning |\n|---|---|---|\n", heading)
	for _, spec := range specs {
		names := codeList(append([]string{spec.Name}, spec.Aliases...))
		fmt.Fprintf(page, "| %s | %s | %s |\n", names, valueOf(spec), cell(strings.TrimSuffix(spec.Help, ".")+"."))
	}
}

func valueOf(spec tag.Spec) string {
	text := valueNames[spec.Value]
	if spec.Value == tag.Choice {
		text = codeList(spec.Choices)
	}
	if spec.List {
		text += "; a list"
	}
	if text != "" && (spec.Optional || spec.Value == tag.Bool) {
		text += "; optional"
	}
	return text
}

func codeList(words []string) string { return "`" + strings.Join(words, "`, `") + "`" }
