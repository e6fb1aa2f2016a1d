package completion

import (
	"go/scanner"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/orms/bun/bunquery"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/gorm/gormquery"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// queryLiteral returns the offset of the quote that opens the string around an offset, if that is
// among the arguments of a method that an ORM has. Only the snapshot can tell whether it is the ORM's.
func queryLiteral(text string, offset int) (quote int, ok bool) {
	start := strings.LastIndex(text[:offset], "\nfunc ") + 1
	if quote, ok = source.StringAt(text[start:], offset-start); !ok {
		return 0, false
	}
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, quote), []byte(text[start:start+quote]), nil, 0)
	var open []string // for each parenthesis, the method before it
	var method string
	for last := token.ILLEGAL; last != token.EOF; {
		_, kind, literal := s.Scan()
		switch kind {
		case token.LPAREN:
			open = append(open, method)
		case token.RPAREN:
			open = open[:max(len(open)-1, 0)]
		}
		switch {
		case method == "SQL" && kind == token.LBRACK: // its type argument
			for kind != token.RBRACK && kind != token.EOF {
				_, kind, _ = s.Scan()
			}
		case kind == token.IDENT && last == token.PERIOD:
			method = literal
		default:
			method = ""
		}
		last = kind
	}
	return start + quote, slices.ContainsFunc(open, takesNames)
}

func takesNames(method string) bool {
	return gormquery.TakesNames(method) || bunquery.TakesNames(method) || slices.Contains(calls.HandwrittenSQL, method)
}

// inQuery returns the names that may be typed in a string of a query.
func (r *request) inQuery() []Item {
	at, ok := r.SpanAt(r.path, r.offset)
	if file := r.File(r.path); !ok || file.Text != r.text {
		return nil
	}
	before := r.text[r.query+1 : r.offset]
	if r.text[r.query] == '"' {
		before = strings.NewReplacer(`\"`, `"`, `\n`, "\n", `\t`, "\t").Replace(before)
	}
	typed := lastWord(before)
	var items []Item
	for _, place := range r.Queries.PlacesAt(at) {
		switch before := strings.TrimSuffix(before, typed); {
		case !place.Path:
			items = append(items, r.namesAfter(place, before)...)
		case place.Model != nil:
			items = append(items, relationsAfter(place.Model, before)...)
		default:
			for _, model := range r.likelyModels(place.ORM) {
				items = append(items, relationsAfter(model, before)...)
			}
		}
	}
	return r.replacing(typed, items)
}

// likelyModels is for a query whose model has not been typed yet, as in GORM it mostly comes last. It returns
// those that the function names before the cursor, or else all.
func (r *request) likelyModels(orm schema.ORM) []*schema.Model {
	function := r.text[strings.LastIndex(r.text[:r.offset], "\nfunc ")+1 : r.offset]
	words := strings.FieldsFunc(function, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' })
	var named, all []*schema.Model
	for _, model := range r.Schema.Models {
		if model.ORM == orm && model.Table != nil && !model.Table.Frozen && !model.Table.Test {
			if all = append(all, model); slices.Contains(words, model.Name()) {
				named = append(named, model)
			}
		}
	}
	if len(named) > 0 {
		return named
	}
	return all
}

// relationsAfter returns the relations that may follow the start of a path.
func relationsAfter(model *schema.Model, path string) (items []Item) {
	for name := range strings.SplitSeq(path, ".") {
		if name == "" {
			break
		}
		field := model.Field(name)
		if field == nil || field.Relationship == nil || field.Relationship.Target == nil {
			return nil
		}
		model = field.Relationship.Target
	}
	for _, field := range model.Fields {
		if r := field.Relationship; r != nil && r.Target != nil {
			detail := map[bool]string{false: "one ", true: "many "}[r.Collection] + r.Target.Name()
			items = append(items, Item{Label: field.Name, Kind: Field, Detail: detail})
		}
	}
	return items
}

// namesAfter returns the columns, tables and aliases that may follow some SQL.
func (r *request) namesAfter(place queries.Place, before string) []Item {
	// A word stands in for what is being typed, to see what it would be part of.
	tokens := append(make([]sqltext.Token, 3), sqltext.Tokens(before+"x")...)
	current, previous, qualifier := tokens[len(tokens)-1], tokens[len(tokens)-2], tokens[len(tokens)-3]
	if current.End <= len(before) || current.Kind != sqltext.Word && current.Kind != sqltext.Quoted {
		return nil
	}
	w := &nameWriter{request: r, place: place, quoted: place.Quoted || current.Kind == sqltext.Quoted}
	switch {
	case previous.Text == "?" && previous.End == current.Start, previous.Is("as"), previous.Is("::"):
		return nil
	case previous.Is(".") && qualifier.Is("TableAlias") && len(place.Scope.Sources) > 0:
		return w.columns(place.Scope.Sources[0])
	case previous.Is("."):
		for scope := place.Scope; scope != nil; scope = scope.Outer {
			if i := slices.IndexFunc(scope.Sources, func(s *queries.Source) bool { return s.Named(qualifier.Name()) }); i >= 0 {
				return w.columns(scope.Sources[i])
			}
		}
		return nil
	case previous.Is("from"), previous.Is("join"), previous.Is("into"), previous.Is("update") && !qualifier.Is("key"),
		place.Clause == sqlnames.From && previous.Kind == 0:
		return w.tables()
	case place.Fields != nil:
		return append(w.inScope(), relationsAfter(place.Fields, "")...)
	}
	return w.inScope()
}

// A nameWriter makes the items of one place.
type nameWriter struct {
	*request
	place  queries.Place
	quoted bool // the ORM or the user quotes the name
}

func (w *nameWriter) item(name string, kind Kind, detail string, model *schema.Model) Item {
	item := Item{Label: name, Kind: kind, Detail: detail}
	if model == nil || w.quoted {
		return item
	}
	choice := w.DialectOf(model, dialect.Unknown)
	if d := choice.Dialect; !choice.Assumed && (d.Rejects(name) || d == dialect.PostgreSQL && name != strings.ToLower(name)) {
		item.Edit.Text = d.Quote(name)
		if w.text[w.query] == '"' {
			escaped := strconv.Quote(item.Edit.Text)
			item.Edit.Text = escaped[1 : len(escaped)-1]
		} else if strings.Contains(item.Edit.Text, "`") {
			item.Edit.Text = name // a raw string cannot hold MySQL's quotes
		}
	}
	return item
}

func (w *nameWriter) columns(s *queries.Source) (items []Item) {
	for _, name := range s.Outputs {
		items = append(items, w.item(name, Column, s.Name.Text, nil))
	}
	if s.Table == nil {
		return items
	}
	d := w.DialectOf(s.Table.Model, dialect.Unknown).Dialect
	for _, column := range s.Table.Columns {
		detail := s.Table.Name
		if column.Type != nil {
			text, _ := column.Type.SQL(d)
			detail = text + " in " + detail
		}
		items = append(items, w.item(column.Name, Column, detail, s.Table.Model))
	}
	return items
}

func (w *nameWriter) inScope() []Item {
	var columns, others []Item
	for scope := w.place.Scope; scope != nil; scope = scope.Outer {
		for _, s := range scope.Sources {
			if !s.Pseudo {
				columns = append(columns, w.columns(s)...)
			}
			if s.Target && s.Opaque() && s.Name.Text == "" {
				for _, model := range w.likelyModels(w.place.ORM) {
					columns = append(columns, w.columns(&queries.Source{Table: model.Table})...)
				}
			}
			if s.Name.Text != "" && s.Table != nil && s.Name.Quote != 0 {
				others = append(others, w.item(s.Name.Text, Table, "table "+s.Table.Name, s.Table.Model))
			} else if s.Name.Text != "" {
				others = append(others, w.item(s.Name.Text, Table, "table", nil))
			}
		}
		for _, alias := range scope.Aliases {
			if clause := w.place.Clause; clause != sqlnames.Where && clause != sqlnames.Select && clause != sqlnames.From {
				others = append(others, w.item(alias, Column, "alias", nil))
			}
		}
	}
	return append(columns, others...)
}

func (w *nameWriter) tables() (items []Item) {
	for _, table := range w.Schema.Tables {
		if !table.Frozen && !table.Test && !table.NameGuessed && (table.ORM == schema.Mapped) == (w.place.ORM == schema.Mapped) {
			items = append(items, w.item(table.Name, Table, table.Model.Name(), table.Model))
		}
	}
	return items
}
