package diagnostics

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// Soften makes hints of the findings in GORM and Bun models that ask nothing of the user: those in a
// migration, which must stay as it is, and those whose fix would change neither the DDL nor what is stored.
func Soften(input *check.Input, findings []finding.Finding) []finding.Finding {
	findings = slices.Clone(findings)
	serious := map[*source.Chunk][]*finding.Finding{}
	for i := range findings {
		if f := &findings[i]; f.Severity > finding.Hint && f.Code != finding.SyntaxError {
			serious[f.Span.Chunk] = append(serious[f.Span.Chunk], f)
		}
	}
	if len(serious) == 0 {
		return findings
	}
	type verdict struct{ matters, harmless bool }
	verdicts := map[*finding.Finding]verdict{}
	// A mixin's field is judged in each table that has it, and one in which the finding matters is enough.
	for _, model := range input.Schema.Models {
		if model.ORM == schema.Mapped {
			continue
		}
		for _, f := range serious[model.Decl.Span.Chunk] {
			if model.Copy && model.Decl.Span.Contains(f.Span) {
				verdicts[f] = verdict{verdicts[f].matters, true}
			}
		}
		if model.Table == nil || model.Copy {
			continue
		}
		for _, field := range model.Fields {
			for _, f := range serious[field.Syntax.Span.Chunk] {
				if field.Syntax.Span.Contains(f.Span) {
					same := sameEitherWay(field, f, input.Dialect(model))
					verdicts[f] = verdict{verdicts[f].matters || !same, true}
				}
			}
		}
	}
	for f, v := range verdicts {
		if v.harmless && !v.matters {
			f.Severity = finding.Hint
		}
	}
	return findings
}

// OnePerTag leaves one finding for each tag of GORM and Bun, where one slip often shows in several ways.
// That is the most severe, and it lists the others as related places.
func OnePerTag(models []*schema.Model, findings []finding.Located) []finding.Located {
	byChunk := map[*source.Chunk][]int{}
	for i, f := range findings {
		if f.Code != finding.UnusedIgnore {
			byChunk[f.Span.Chunk] = append(byChunk[f.Span.Chunk], i)
		}
	}
	folded := make([]bool, len(findings))
	for _, model := range models {
		candidates := byChunk[model.Decl.Span.Chunk]
		if model.ORM == schema.Mapped || len(candidates) < 2 {
			continue
		}
		for _, field := range model.Fields {
			if field.Via != nil || !field.Syntax.Tag.Valid() {
				continue
			}
			// The findings are in the order of the source.
			from, _ := slices.BinarySearchFunc(candidates, field.Syntax.Tag.Start, func(i, start int) int { return findings[i].Span.Start - start })
			var within []int
			for _, i := range candidates[from:] {
				if !field.Syntax.Tag.Contains(findings[i].Span) {
					break
				} else if !folded[i] {
					within = append(within, i)
				}
			}
			fold(findings, within, folded)
		}
	}
	var kept []finding.Located
	for i, f := range findings {
		if !folded[i] {
			kept = append(kept, f)
		}
	}
	return kept
}

// maxFolded is how many further findings of a tag the first one lists.
const maxFolded = 10

func fold(findings []finding.Located, within []int, folded []bool) {
	if len(within) < 2 {
		return
	}
	// Among equals, one that check --fix can mend goes first, so that the next comes to light.
	rank := func(i int) int {
		if slices.ContainsFunc(findings[i].Fixes, func(fix finding.Fix) bool { return fix.Safe }) {
			return 2*int(findings[i].Severity) + 1
		}
		return 2 * int(findings[i].Severity)
	}
	slices.SortStableFunc(within, func(i, j int) int { return rank(j) - rank(i) })
	first := &findings[within[0]]
	for n, i := range within[1:] {
		if folded[i] = true; n < maxFolded {
			first.Finding = first.See(findings[i].Span, "also: %s", findings[i].Message)
		}
	}
}
