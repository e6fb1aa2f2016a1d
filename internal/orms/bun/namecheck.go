package bun

import (
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// flagMeant returns the option without a value that a word stands for at a place, or "".
func flagMeant(word string, place tag.Place) string {
	fold := folded(word)
	if other := equivalents[fold].option; other == "pk" || strings.HasPrefix(other, "rel:") && other != "rel:%s" {
		return other
	}
	if fold == "inherit" && place == tag.OnEmbedded {
		return fold
	}
	for i := range specs {
		if spec := &specs[i]; spec.Places&place != 0 && (spec.Value == tag.NoValue || spec.Optional) && foldedNames()[i] == fold {
			return spec.Name
		}
	}
	return ""
}

var foldedNames = sync.OnceValue(func() []string {
	names := make([]string, len(specs))
	for i := range specs {
		names[i] = folded(specs[i].Name)
	}
	return names
})

// checkName finds an option in the place of the name, where Bun does not look for one.
func (d *declaration) checkName(m *member) {
	name, derived := m.leading.S, snakeCase(m.variable.Name())
	if name == "" || m.kind != anonymous && (strings.EqualFold(name, derived) || strings.EqualFold(name, m.variable.Name())) {
		return
	}
	t, at := m.tag, m.leading.Span()
	outcome := map[memberKind]string{baseModel: "the table's name", column: "the column's name", relation: "the relation's alias"}[m.kind]
	if outcome == "" {
		outcome = "a name, which an embedded struct does not use"
	}
	key, value, assigns := strings.Cut(name, "=")
	flag := flagMeant(name, t.Place)
	// UserIdentity may well be stored in "identity".
	plausible := m.kind != anonymous && slices.Contains(strings.Split(derived, "_"), name) || m.kind == relation || m.has(flag)
	_, isType := looksLikeType(name)

	var meant string
	switch {
	case flag != "" && !plausible:
		meant = "," + flag
		if strings.Contains(flag, ":") {
			meant = flag
		}
	case assigns && isOption(key):
		meant = key + ":" + value
	case isType && m.kind == column:
		meant = "type:" + name
	case name == "-" && m.kind != baseModel && !m.ScanOnly && m.kind != relation:
		d.report(finding.Warningf(finding.OptionAsName, at, `a field is left out only when the whole tag is "-", so Bun takes this for %s`, outcome).
			WithFix("Leave the field out", t.Replace(t.Value.Span(), "-")))
		m.silence()
		return
	case m.kind == anonymous || m.kind == prefixed:
		d.checkEmbeddedName(m)
		return
	case isOption(name) && Grammar.Find(name, t.Place).Places&t.Place != 0:
		option := map[bool]string{true: "table:", false: "column:"}[m.kind == baseModel] + name
		d.report(finding.Hintf(finding.OptionAsName, at, "Bun takes %q for %s, and logs a warning because it is an option too; write %s", name, outcome, option).
			WithFix("Write "+option, t.Replace(at, option)))
		return
	default:
		return
	}
	f := finding.Warningf(finding.OptionAsName, at, "Bun takes %q for %s, because it comes first in the tag; write %q", name, outcome, meant).
		WithFix("Write "+meant, t.Replace(at, meant))
	if m.kind == column && isIdentifier(name) {
		f = f.WithFix("Call the column "+name, t.Replace(at, "column:"+name))
	}
	d.report(f)
	m.silence()
}

func (d *declaration) checkEmbeddedName(m *member) {
	if m.kind == prefixed || m.Value.Kind == Unknown {
		return
	}
	f := finding.Warningf(finding.OptionAsName, m.leading.Span(), "Bun flattens an embedded struct and ignores the name %q; give the field a Go name to store it in one column", m.leading.S)
	if m.variable.Exported() {
		f = f.WithFix("Give the field a name", nameEmbedded(m))
	}
	d.report(f.WithFix("Remove the name", m.tag.Replace(m.leading.Span(), "")))
	m.silence()
}

// checkSpaces finds a name with white space around it, which Bun keeps.
func (d *declaration) checkSpaces(m *member) {
	check := func(text tag.Text) bool {
		trimmed := strings.TrimSpace(text.S)
		if trimmed != text.S {
			d.report(finding.Warningf(finding.MalformedTag, text.Span(), "Bun keeps the white space in the name %q; write %q", text.S, trimmed).
				WithSafeFix("Remove the white space", m.tag.Replace(text.Span(), trimmed)))
			m.Damaged = true
		}
		return trimmed != text.S
	}
	check(m.leading)
	for i := range m.tag.Options {
		switch option := &m.tag.Options[i]; option.Key.S {
		case "table", "alias", "column", "alt", "embed", "m2m", "polymorphic":
			option.Reported = option.Reported || check(option.Value)
		}
	}
}

// checkDerivedName tells of a column whose name Bun cuts inside an initialism.
func (d *declaration) checkDerivedName(m *member) {
	name := m.variable.Name()
	stem := strings.TrimRight(strings.TrimSuffix(name, "s"), "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	if m.leading.S != "" || m.has("column") || !strings.HasSuffix(name, "s") || len(name)-len(stem) < len("IDs") {
		return
	}
	expected := strings.TrimPrefix(snakeCase(stem)+"_"+strings.ToLower(name[len(stem):]), "_")
	edit := m.editable().AddOption("column:" + expected)
	d.report(finding.Hintf(finding.SurprisingName, m.syntax.Name, "Bun calls this column %q; name it in the tag if it should be %q", m.name, expected).
		WithFix("Call the column "+expected, edit))
}
