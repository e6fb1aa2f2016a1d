package bun

import (
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// dropAmbiguous settles which embedded fields Bun keeps. The struct's own field takes a name; of
// several embedded ones, however deep, only the sole tagged one survives.
func (l *layout) dropAmbiguous() {
	claims := make(map[string][]*entry, len(l.live))
	for _, e := range l.live {
		claims[e.column] = append(claims[e.column], e)
	}
	for i := range l.entries {
		if e := &l.entries[i]; e.kind == skipped && e.via < 0 { // it hides by Go name, not by column
			claims[e.variable.Name()] = append(claims[e.variable.Name()], e)
		}
	}
	for _, e := range l.live {
		name := e.column
		if l.version.ambiguousUnprefixed {
			name = strings.TrimPrefix(name, e.prefix)
		}
		if rivals := claims[name]; e.via >= 0 && len(rivals) > 1 {
			strong := 0
			for _, rival := range rivals {
				if rival.via < 0 || rival.tagged() {
					strong++
				}
			}
			e.dropped = !e.tagged() || strong != 1
		}
	}
	for _, e := range l.live {
		if rivals := claims[e.column]; len(rivals) > 1 && rivals[0] == e {
			l.reportClash(rivals)
		}
	}
}

// keepLast settles clashes as Bun did before v1.2.
func (l *layout) keepLast() {
	holders := make(map[string]*entry, len(l.live))
	for _, e := range l.live {
		if earlier := holders[e.column]; earlier != nil && !earlier.ScanOnly {
			earlier.dropped = true
			l.reportClash([]*entry{earlier, e})
		}
		holders[e.column] = e
	}
}

// reportClash tells of fields that vanish, unless Go's own shadowing shows that this is meant.
func (l *layout) reportClash(rivals []*entry) {
	var kept, lost, later *entry
	for _, e := range rivals {
		if !e.dropped {
			kept = e
		}
		if later == nil || e.index > later.index {
			later = e
		}
	}
	for _, e := range rivals {
		if e.dropped && !l.shadows(kept, e) {
			lost = e
		}
	}
	if lost == nil || kept != nil && kept.kind == skipped {
		return
	}
	earlier := rivals[0]
	if earlier == later {
		earlier = rivals[1]
	}
	outcome := "leaves both out: they are not stored and read back empty"
	if kept != nil {
		outcome = "leaves " + l.path(lost) + " out: it is not stored and reads back empty"
	}
	at := l.outermost(later)
	f := finding.Warningf(finding.ColumnConflict, at.syntax.Name, "%s and %s are both named %q, so Bun %s; give one another name or an embed: prefix",
		l.path(earlier), l.path(later), later.column, outcome).See(earlier.syntax.Name, "%s is declared here", l.path(earlier))
	l.clashes = append(l.clashes, withPrefixFix(f, at))
}

// shadows reports whether Go's selector for the inner field's name gives the outer field.
func (l *layout) shadows(outer, inner *entry) bool {
	return outer != nil && outer.variable.Name() == inner.variable.Name() && l.promotion(outer) < l.promotion(inner) &&
		l.outermost(inner).kind == anonymous
}

func (l *layout) promotion(e *entry) (depth int) {
	for ; e.via >= 0; e = &l.entries[e.via] {
		depth++
	}
	return depth
}

// path returns the selector of a field: Sender.Postcode.
func (l *layout) path(e *entry) string {
	if e.via < 0 {
		return e.variable.Name()
	}
	return l.path(&l.entries[e.via]) + "." + e.variable.Name()
}

// withPrefixFix offers to give the columns of an embedded struct a prefix of their own.
func withPrefixFix(f finding.Finding, e *entry) finding.Finding {
	if !e.variable.Exported() || e.kind != anonymous && e.kind != prefixed {
		return f
	}
	option := "embed:" + snakeCase(e.variable.Name()) + "_"
	title := "Prefix the columns with " + option
	edit := e.tag.Add(option)
	if e.has("embed") {
		edit = e.tag.Replace(e.tag.Span("embed"), option)
	}
	if e.kind == prefixed {
		return f.WithFix(title, edit)
	}
	return f.WithFix(title, nameEmbedded(e.member), edit)
}

// nameEmbedded returns the edit that turns an embedded field into a named one.
func nameEmbedded(m *member) finding.Edit {
	return insert(m.syntax.Type.Before(), m.variable.Name()+" ")
}

func insert(at source.Span, text string) finding.Edit { return finding.Edit{Span: at, Text: text} }
