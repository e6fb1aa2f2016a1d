package gorm

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// check finds the mistakes that show in a struct as a whole.
func (b *blueprint) check(prog *program.Program) {
	for _, f := range b.fields {
		custom := f.serializer != "" && !slices.Contains(builtinSerializers, strings.ToLower(f.serializer))
		if custom && f.depth == 0 && !f.encodes && !f.unknown && (f.own.has("JSON") || f.own.has("SERIALIZER")) && f.serializer != "SERIALIZER" &&
			!strings.ContainsAny(f.serializer, ", ") {
			b.serialized = append(b.serialized, f)
		}
		if b.holds(f) && f.permitted() {
			b.checkSoftDelete(f)
			b.checkNeverWritten(f)
		}
	}
	b.checkHiddenKey()
	for _, check := range b.checks {
		b.checkGoNames(check.sql, check.field.settings.span("CHECK"))
	}
	for _, x := range b.indexes {
		b.checkMergedIndex(x)
		b.checkGoNames(x.where, x.at("WHERE"))
	}
	b.checkHooks(prog)
	b.checkTwins()
}

func (b *blueprint) checkTableName(summary evaluate.Summary, name string, certain bool) {
	receiverField := summary.ReceiverField
	if summary.ReadsClock && !certain && b.source == byMethod {
		b.advice = append(b.advice, finding.Warningf(finding.TableName, b.tableSpan, "GORM calls TableName once and keeps the answer, so the name does not follow the clock; choose the table with db.Table"))
		return
	}
	if receiverField == "" || b.source != byMethod {
		return
	}
	f := finding.Warningf(finding.TableName, b.tableSpan, "GORM calls TableName once, on a zero %s, so %s never has a say", b.name, receiverField)
	if name != "" {
		f.Message += " and every row goes to " + name
	}
	f.Message += "; choose the table with db.Table"
	if certain && name == "" {
		// No query can have worked without it.
		f.Severity = finding.Hint
	}
	b.advice = append(b.advice, f)
}

func (b *blueprint) checkCheckName(check constraint) {
	i := slices.IndexFunc(b.checks, func(other constraint) bool { return other.name == check.name && other.sql != check.sql })
	if i >= 0 {
		b.findings = append(b.findings, finding.Errorf(finding.DuplicateName, check.field.at("CHECK"),
			"another check is called %q, and GORM keeps one of the two at random; rename one", check.name.others).See(b.checks[i].field.at("CHECK"), "the other check"))
	}
}

// checkGoNames finds SQL that calls a column by the name of its field.
func (b *blueprint) checkGoNames(sql string, at source.Span) {
	for _, mention := range sqltext.Columns(sql) {
		word := mention.Name
		f := b.byName[word.Text]
		if !mention.Certain || f == nil || f.column == "" || slices.ContainsFunc(b.columns, func(name string) bool { return strings.EqualFold(name, word.Text) }) {
			continue
		}
		found := finding.Errorf(finding.UnknownField, at, "this SQL reaches the database as it is, and the column of %s is called %s", word.Text, f.column)
		if i := strings.Index(at.Text(), sql); i >= 0 {
			found.Span = source.Span{Chunk: at.Chunk, Start: at.Start + i + word.Start, End: at.Start + i + word.End}
			found = found.WithFix("Change to "+f.column, f.Tag.Replace(found.Span, f.column))
		}
		b.findings = append(b.findings, found)
		return
	}
}

// checkHiddenKey finds a struct whose only would-be key is unexported.
func (b *blueprint) checkHiddenKey() {
	for _, f := range b.all {
		if len(b.keys) == 0 && f.name() == "id" && !f.Tag.Present {
			b.advice = append(b.advice, finding.Warningf(finding.UnmappedField, f.Syntax.Name, "id is unexported, so GORM ignores it and %s has no primary key; export it", b.name).
				WithFix("Rename to ID", finding.Edit{Span: f.Syntax.Name, Text: "ID"}))
		}
	}
}

// checkNeverWritten finds a NOT NULL column that no INSERT names.
func (b *blueprint) checkNeverWritten(f *field) {
	supplied := f.hasDefault || f.skipsMigration || f.settings.has("TYPE") || f.settings.has("GENERATED")
	if f.notNull && !f.creatable && !supplied && slices.ContainsFunc(b.fields, func(other *field) bool { return other.creatable && other.column != "" && !other.primaryKey }) {
		b.advice = append(b.advice, finding.Warningf(finding.NullabilityMismatch, f.at("<-", "->"),
			"GORM leaves %s out of each INSERT, and it is NOT NULL with no default; add a default, or <-:create", f.column))
	}
}

func (b *blueprint) checkSoftDelete(f *field) {
	switch {
	case program.Is(f.goType, gormPath, "DeletedAt") && !f.settings.has("ZEROVALUE"):
		if f.notNull {
			key := "NOT NULL"
			if !f.own.has(key) {
				key = "NOTNULL"
			}
			b.findings = append(b.findings, f.withRemoval(finding.Errorf(finding.SoftDelete, f.at(key), "a row that is not deleted has NULL in %s, which not null rejects; remove it", f.column), key))
		} else if f.hasDefault && f.fallback.text != "" && !f.fallback.isNull() && f.fallback.text != "(-)" {
			b.findings = append(b.findings, f.withRemoval(finding.Warningf(finding.SoftDelete, f.at("DEFAULT"), "this default marks each new row as deleted; remove it"), "DEFAULT"))
		}
	case f.name() == "DeletedAt" && isPlainTime(f.goType) && f.promoted() && !slices.ContainsFunc(b.fields, deletesSoftly):
		warning := finding.Warningf(finding.SoftDelete, f.Syntax.Type, "only gorm.DeletedAt turns soft delete on, so Delete removes the row and queries do not skip marked ones")
		if !f.SharesTag() {
			warning = warning.WithFix("Make DeletedAt a gorm.DeletedAt", fix.Named(gormPath, "DeletedAt").At(f.Syntax.Type))
		}
		b.advice = append(b.advice, warning)
	}
}

func deletesSoftly(f *field) bool {
	return f.unknown && strings.Contains(f.Syntax.Type.Text(), "Deleted") || program.Method(f.goType, "DeleteClauses") != nil
}

// checkMergedIndex finds the indexes of one embedded struct's copies, which GORM names after the Go
// field and so merges.
func (b *blueprint) checkMergedIndex(x *index) {
	first := x.parts[0]
	for _, part := range x.parts[1:] {
		if !part.named && !first.named && part.field.column != first.field.column && part.field.column != "" && first.field.column != "" {
			b.advice = append(b.advice, finding.Warningf(finding.DuplicateName, part.field.outermost().Syntax.Name,
				"the indexes on %s and %s are both called %s, so GORM makes one index of the two columns", first.field.column, part.field.column, x.name.postgres).
				See(part.span, "the index is declared here"))
			return
		}
	}
}

var hooks = []string{"BeforeCreate", "AfterCreate", "BeforeUpdate", "AfterUpdate", "BeforeSave", "AfterSave", "BeforeDelete", "AfterDelete", "AfterFind"}

func (b *blueprint) checkHooks(prog *program.Program) {
	var embedded []types.Type
	for _, f := range b.all {
		if f.embeds && f.Var.Embedded() && f.promoted() {
			embedded = append(embedded, f.goType)
		}
	}
	for hook := range declared.Hooks(b.decl.Object.Type(), embedded, func(name string) bool { return slices.Contains(hooks, name) }) {
		if !isHook(hook.Signature()) {
			b.advice = append(b.advice, finding.Warningf(finding.HookSignature, declared.MethodName(prog, hook).Or(b.decl.Name),
				"GORM calls %s only if it is a func(*gorm.DB) error, so this hook never runs", hook.Name()))
		}
	}
}

func isHook(signature *types.Signature) bool {
	if signature.Params().Len() != 1 || signature.Results().Len() != 1 {
		return false
	}
	parameter, result := signature.Params().At(0).Type(), signature.Results().At(0).Type()
	takesDB := program.Unknown(parameter) || isPointer(parameter) && program.Is(program.Indirect(parameter), gormPath, "DB")
	return takesDB && (program.Unknown(result) || types.Identical(result, types.Universe.Lookup("error").Type()))
}

// checkTwins finds two relations that are joined in the same way, and so hold the same rows.
func (b *blueprint) checkTwins() {
	type join struct {
		target  *shape
		through string
		key     string
		many    bool
	}
	seen := map[join]*link{}
	for _, l := range b.links {
		if l.kind == unresolved || l.kind == belongsTo || l.typeField != nil || len(l.findings) > 0 || l.shadowed || !l.field.creatable {
			continue
		}
		key := join{l.target, l.field.settings.get("MANY2MANY"), "", l.collection()}
		for _, p := range slices.Concat(l.pairs, l.targetKeys) {
			key.key += p.foreign.column + "=" + p.primary.column + " "
		}
		first := seen[key]
		if first == nil {
			seen[key] = l
			continue
		}
		f := finding.Warningf(finding.RelationshipJoin, l.field.Syntax.Name, "%s is joined over %s just as %s is, so the two load the same rows; give each a key of its own",
			l.field.name(), l.pairs[0].foreign.column, first.field.name()).See(first.field.Syntax.Name, "the other relation")
		if l.collection() {
			f.Severity = finding.Hint // each is often preloaded with a condition of its own
		}
		b.advice = append(b.advice, f)
	}
}
