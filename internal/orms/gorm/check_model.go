package gorm

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// check finds the mistakes that show in a struct as a whole.
func (t *tableDecl) check(prog *program.Program) {
	for _, f := range t.fields {
		custom := f.serializer != "" && !slices.Contains(builtinSerializers, strings.ToLower(f.serializer))
		if custom && f.depth == 0 && !f.encodes && !f.unknown && (f.own.has("JSON") || f.own.has("SERIALIZER")) && f.serializer != "SERIALIZER" &&
			!strings.ContainsAny(f.serializer, ", ") {
			t.serialized = append(t.serialized, f)
		}
		if t.holds(f) && f.permitted() {
			t.checkSoftDelete(f)
			t.checkNeverWritten(f)
		}
	}
	t.checkHiddenKey()
	for _, check := range t.checks {
		t.checkGoNames(check.sql, check.field.settings.span("CHECK"))
	}
	for _, x := range t.indexes {
		t.checkMergedIndex(x)
		t.checkGoNames(x.where, x.at("WHERE"))
	}
	t.checkHooks(prog)
	t.checkTwins()
}

func (t *tableDecl) checkTableName(summary evaluate.Summary, name string, certain bool) {
	receiverField := summary.ReceiverField
	if summary.ReadsClock && !certain && t.source == byMethod {
		t.advice = append(t.advice, finding.Warningf(finding.TableName, t.tableSpan,
			"GORM calls TableName once and keeps the answer, so the name does not follow the clock; choose the table with db.Table"))
		return
	}
	if receiverField == "" || t.source != byMethod {
		return
	}
	f := finding.Warningf(finding.TableName, t.tableSpan, "GORM calls TableName once, on a zero %s, so %s never has a say", t.name, receiverField)
	if name != "" {
		f.Message += " and every row goes to " + name
	}
	f.Message += "; choose the table with db.Table"
	if certain && name == "" {
		// No query can have worked without it.
		f.Severity = finding.Hint
	}
	t.advice = append(t.advice, f)
}

func (t *tableDecl) checkCheckName(check constraint) {
	i := slices.IndexFunc(t.checks, func(other constraint) bool { return other.name == check.name && other.sql != check.sql })
	if i >= 0 {
		t.findings = append(t.findings, finding.Errorf(finding.DuplicateName, check.field.at("CHECK"),
			"another check is called %q, and GORM keeps one of the two at random; rename one", check.name.others).
			See(t.checks[i].field.at("CHECK"), "the other check"))
	}
}

// checkGoNames finds SQL that calls a column by the name of its field.
func (t *tableDecl) checkGoNames(sql string, at source.Span) {
	for _, mention := range sqlnames.Columns(sql) {
		word := mention.Name
		f := t.byName[word.Text]
		if !mention.Certain || f == nil || f.column == "" ||
			slices.ContainsFunc(t.columns, func(name string) bool { return strings.EqualFold(name, word.Text) }) {
			continue
		}
		found := finding.Errorf(finding.UnknownField, at, "this SQL reaches the database as it is, and the column of %s is called %s", word.Text, f.column)
		if i := strings.Index(at.Text(), sql); i >= 0 {
			found.Span = source.Span{Chunk: at.Chunk, Start: at.Start + i + word.Start, End: at.Start + i + word.End}
			found = found.WithFix("Change to "+f.column, f.Tag.Replace(found.Span, f.column))
		}
		t.findings = append(t.findings, found)
		return
	}
}

// checkHiddenKey finds a struct whose only would-be key is unexported.
func (t *tableDecl) checkHiddenKey() {
	for _, f := range t.all {
		if len(t.keys) == 0 && f.name() == "id" && !f.Tag.Present {
			t.advice = append(t.advice, finding.Warningf(finding.UnmappedField, f.Syntax.Name,
				"id is unexported, so GORM ignores it and %s has no primary key; export it", t.name).
				WithFix("Rename to ID", finding.Edit{Span: f.Syntax.Name, Text: "ID"}))
		}
	}
}

// checkNeverWritten finds a NOT NULL column that no INSERT names.
func (t *tableDecl) checkNeverWritten(f *field) {
	supplied := f.hasDefault || f.skipsMigration || f.settings.has("TYPE") || f.settings.has("GENERATED")
	if f.notNull && !f.creatable && !supplied &&
		slices.ContainsFunc(t.fields, func(other *field) bool { return other.creatable && other.column != "" && !other.primaryKey }) {
		t.advice = append(t.advice, finding.Warningf(finding.NullabilityMismatch, f.at("<-", "->"),
			"GORM leaves %s out of each INSERT, and it is NOT NULL with no default; add a default, or <-:create", f.column))
	}
}

func (t *tableDecl) checkSoftDelete(f *field) {
	if f.name() == "DeletedAt" && isPlainTime(f.goType) && f.promoted() && !slices.ContainsFunc(t.fields, deletesSoftly) {
		warning := finding.Warningf(finding.SoftDelete, f.Syntax.Type,
			"only gorm.DeletedAt turns soft delete on, so Delete removes the row and queries do not skip marked ones")
		if !f.SharesTag() {
			warning = warning.WithFix("Make DeletedAt a gorm.DeletedAt", fix.Named(gormPath, "DeletedAt").At(f.Syntax.Type))
		}
		t.advice = append(t.advice, warning)
	}
}

func deletesSoftly(f *field) bool {
	return f.unknown && strings.Contains(f.Syntax.Type.Text(), "Deleted") || program.Method(f.goType, "DeleteClauses") != nil
}

// checkMergedIndex finds the indexes of one embedded struct's copies, which GORM names after the Go
// field and so merges.
func (t *tableDecl) checkMergedIndex(x *index) {
	first := x.parts[0]
	for _, part := range x.parts[1:] {
		if !part.named && !first.named && part.field.column != first.field.column && part.field.column != "" && first.field.column != "" {
			t.advice = append(t.advice, finding.Warningf(finding.DuplicateName, part.field.outermost().Syntax.Name,
				"the indexes on %s and %s are both called %s, so GORM makes one index of the two columns",
				first.field.column, part.field.column, x.name.postgres).
				See(part.span, "the index is declared here"))
			return
		}
	}
}

// checkTwins finds two relations that are joined in the same way, and so hold the same rows.
func (t *tableDecl) checkTwins() {
	type join struct {
		target  *flatStruct
		through string
		key     string
		many    bool
	}
	seen := map[join]*relationshipDecl{}
	for _, rel := range t.relationshipDecls {
		if rel.kind == unresolved || rel.kind == belongsTo || rel.typeField != nil || len(rel.findings) > 0 || rel.shadowed || !rel.field.creatable {
			continue
		}
		key := join{rel.target, rel.field.settings.get("MANY2MANY"), "", rel.collection()}
		for _, p := range slices.Concat(rel.pairs, rel.targetKeys) {
			key.key += p.foreign.column + "=" + p.primary.column + " "
		}
		first := seen[key]
		if first == nil {
			seen[key] = rel
			continue
		}
		f := finding.Warningf(finding.RelationshipJoin, rel.field.Syntax.Name,
			"%s is joined over %s just as %s is, so the two load the same rows; give each a key of its own",
			rel.field.name(), rel.pairs[0].foreign.column, first.field.name()).See(first.field.Syntax.Name, "the other relation")
		if rel.collection() {
			f.Severity = finding.Hint // each is often preloaded with a condition of its own
		}
		t.advice = append(t.advice, f)
	}
}

func embedsItself(f *field) finding.Finding {
	return finding.Errorf(finding.TooComplex, f.Syntax.Name,
		"%s embeds itself, so GORM recurses until the stack overflows; make the field a relation, or tag it gorm:\"-\"", typeName(f.goType))
}

func embedsTooMuch(f *field) finding.Finding {
	return finding.Errorf(finding.TooComplex, f.Syntax.Name,
		"%s brings in more than %d fields or %d levels of embedding, so it is not read", f.name(), maxFields, maxDepth)
}
