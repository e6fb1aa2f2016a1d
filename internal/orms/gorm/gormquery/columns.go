package gormquery

import (
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// quotes are those that GORM's drivers let a name bring along.
const quotes = "`\""

// name adds a name that GORM quotes.
func (r *reader) name(text calls.Text, clause sqlnames.Clause) *queries.Name {
	if inside := chain.Trim(text, quotes); chain.IsPath(inside.S) {
		text = inside
	}
	name := r.Name(text, clause)
	name.Certain = name.Certain && chain.IsPath(text.S)
	return name
}

// lookUp follows Schema.LookUpField.
func (r *reader) lookUp(name string) *schema.Field {
	if r.model == nil || name == "" || !chain.IsPath(name) {
		return nil
	}
	byColumn := func(name string) *schema.Field {
		if table := r.model.Table; table != nil && table.Column(name) != nil {
			return table.Column(name).Field
		}
		return nil
	}
	if field := byColumn(name); field != nil {
		return field
	}
	for _, field := range r.model.Fields {
		if field.Name == name && field.Kind != schema.EmbeddedField {
			return field
		}
	}
	return byColumn(gormschema.NamingStrategy{}.ColumnName("", name))
}

// field adds a name that may be that of a field as well as of a column.
func (r *reader) field(text calls.Text, clause sqlnames.Clause) *queries.Name {
	name, field := r.name(text, clause), r.lookUp(text.S)
	if field != nil && (len(field.Columns) == 0 || field.Columns[0].Name != text.S) {
		if name.Field = field; len(field.Columns) > 0 {
			name.Column = field.Columns[0]
		}
	}
	return name
}

func (r *reader) readSelection(args []*calls.Value, spread bool) {
	if r.writes() {
		for _, item := range chain.Items(args...) {
			r.readChoice(chain.TextOf(item)).Ignored = "GORM passes over it, and writes only the other columns"
		}
		return
	}
	r.Selects(args[0])
	if text := chain.TextOf(args[0]).S; len(args) > 1 && (strings.ContainsAny(text, "?@") || !allText(args[1:])) {
		r.Each(args[0], func(v *calls.Value) { r.SQL(r.expand(v, args[1:], spread, sqlnames.Select), sqlnames.Select) })
		return
	}
	for _, item := range chain.Items(args...) {
		if text := chain.TextOf(item); r.lookUp(text.S) != nil {
			r.Output(r.field(text, sqlnames.Select))
		} else {
			r.SQL(r.expand(item, nil, false, sqlnames.Select), sqlnames.Select)
		}
	}
}

func allText(args []*calls.Value) bool {
	for _, item := range chain.Items(args...) {
		if !chain.IsText(item) {
			return false
		}
	}
	return true
}

// readChoice reads a name that only picks among the columns and relations of the model.
func (r *reader) readChoice(text calls.Text) *queries.Name {
	defer r.OfferRelations(text, r.model) // the last place of a text counts
	if path := chain.Split(text, "."); len(path) > 1 && r.model != nil {
		if relation, _ := chain.RelationOf(r.model, path[0].S); relation != nil {
			r.Refer(path[0], relation)
			return &queries.Name{}
		}
	}
	name := r.field(text, sqlnames.Select)
	name.Implied, name.Target = true, true
	if strings.Contains(text.S, ",") && r.model != nil && !r.Doubtful {
		name.Certain, name.Advice = true, "pass each name as an argument of its own"
	}
	return name
}

func (r *reader) readOmission(args []*calls.Value) {
	items := chain.Items(args...)
	for _, item := range items {
		texts := []calls.Text{chain.TextOf(item)}
		if len(items) == 1 || len(args) == 1 && args[0].Kind == calls.OneOf {
			texts = chain.Split(texts[0], ",")
		}
		for _, text := range texts {
			name := r.readChoice(chain.Trim(text, " "))
			name.Ignored, name.Lenient = "GORM omits nothing for it", true
			if name.Column == nil {
				name.Column = queries.Column(r.ownTable(), name.Text)
			}
			r.Omits(name)
		}
	}
}

func (r *reader) readOrder(v *calls.Value) {
	if isClause(v) {
		r.readClause(v, sqlnames.Order)
		return
	}
	r.SQL(r.expand(v, nil, false, sqlnames.Order), sqlnames.Order)
}

// readColumnOrSQL reads a text that GORM quotes if it is one word.
func (r *reader) readColumnOrSQL(v *calls.Value, clause sqlnames.Clause) {
	r.CheckConcatenation(v)
	if text := chain.TextOf(v); chain.IsPath(text.S) {
		r.name(text, clause)
	} else {
		r.SQL(text, clause)
	}
}

func (r *reader) readPlucked(v *calls.Value) {
	if text := chain.TextOf(v); r.lookUp(text.S) != nil {
		r.field(text, sqlnames.Select)
	} else {
		r.readColumnOrSQL(v, sqlnames.Select)
	}
}

func (r *reader) readAssigned(key *calls.Value) { r.assigned(key) }

func (r *reader) assigned(key *calls.Value) *queries.Name {
	name := r.field(chain.TextOf(key), sqlnames.Set)
	name.Target, name.Lenient = true, r.last("Select", "Omit") != nil // which may leave it out
	return name
}

// readValues reads a map, or a list of maps, of what is to be written.
func (r *reader) readValues(v *calls.Value) {
	for _, item := range chain.Items(v) {
		if item.Kind != calls.Map {
			continue
		}
		for _, entry := range item.Entries {
			r.Each(entry.Key, func(key *calls.Value) {
				name := r.assigned(key)
				name.Lenient = name.Lenient || item.Changed // the key may have been deleted
			})
			r.readOperand(entry.Value)
		}
	}
}

func (r *reader) readAttributes(call *calls.Call, args []*calls.Value) {
	if _, ok := args[0].String(); ok && len(args) == 2 && chain.IsPath(args[0].Text.S) {
		r.readAssigned(args[0])
		return
	}
	for _, arg := range args {
		r.readValues(arg)
		for _, zero := range chain.Zeros(arg, r.ModelOf(arg)) {
			if call.Method == "Assign" && !zero.Column.PrimaryKey {
				r.reportZero(zero, "is assigned, so a row that is found keeps its", "pass a map")
			}
		}
	}
}
