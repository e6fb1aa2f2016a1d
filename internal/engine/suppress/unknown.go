package suppress

import (
	"go/token"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
	"github.com/ormls/ormls/internal/source/spell"
)

const namespace = source.DirectivePrefix

var directiveNames = []string{"ignore", "table", "no-table"}

// UnknownDirectives returns a finding for each comment of the user's that starts like a directive and is none.
func UnknownDirectives(files *source.Files) (all []finding.Located) {
	type key struct{}
	for _, layout := range directing(files) {
		all = append(all, memo.Get(&layout.File.Memo, key{}, func() []finding.Located { return unknownIn(layout.File) })...)
	}
	return all
}

func unknownIn(file *source.File) (found []finding.Located) {
	chunk := fix.WholeFile(file)
	for w := range lexemes(file) {
		if w.kind != token.COMMENT || !strings.HasPrefix(w.text, namespace) {
			continue
		}
		written := strings.Fields(w.text)[0]
		name := written[len(namespace):]
		if slices.Contains(directiveNames, name) {
			continue
		}
		at := source.Span{Chunk: chunk, Start: w.offset, End: w.offset + len(written)}
		f := finding.Warningf(finding.UnknownDirective, at, "there is no directive %q, so the comment does nothing; ", name)
		if nearest, ok := spell.Nearest(name, directiveNames); ok {
			f.Message += "write " + namespace + nearest
			f = f.WithFix("Change to "+namespace+nearest, finding.Edit{Span: at, Text: namespace + nearest})
		} else {
			f.Message += "write one of " + strings.Join(directiveNames, ", ")
		}
		found = append(found, finding.Located{Finding: f, At: source.Location{File: file, Start: at.Start, End: at.End}})
	}
	return found
}
