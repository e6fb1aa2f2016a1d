package diagnostics

import (
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkGoPGTags finds a field of a Bun model that has only go-pg's tag, where that says something
// which Bun does not do by itself.
func checkGoPGTags(p *pass) {
	for c := range p.bunColumns() {
		if c.Tag.Present || !strings.Contains(c.Syntax.Tag.Text(), "pg:") {
			continue
		}
		for _, entry := range tag.ParseLiteral(c.Syntax.Tag).Entries {
			said := strings.TrimSuffix(entry.Value.S, ",use_zero")
			if entry.Key.S == "pg" && said != "" && said != c.column().Name {
				p.report(finding.Warningf(finding.UnknownOption, entry.Key.Span(), "Bun does not read go-pg's tag, so %s is the plain column %q; write a bun tag", c.Name, c.column().Name).
					WithFix("Change the key to bun", finding.Edit{Span: entry.Key.Span(), Text: "bun"}))
			}
		}
	}
}
