package sqltext

// A Column is a name in SQL text that may be a column: [[schema.]table.]column.
type Column struct {
	Schema, Table Token // of Kind 0 when left out
	Name          Token

	// Certain says that it can be nothing but a column of the tables that the text is written
	// for. It is false inside a subquery, and for a word that may be a keyword, a type or a string.
	Certain bool
}

// Start returns the offset of the name's first part.
func (c Column) Start() int {
	for _, part := range [...]Token{c.Schema, c.Table} {
		if part.Kind != 0 {
			return part.Start
		}
	}
	return c.Name.Start
}

// A frame is what is known between one pair of parentheses.
type frame struct {
	subquery bool
	keywords bool // bare words may be keywords or types
}

// Columns returns, in order, the names in sql that may be columns. It leaves out keywords, and the
// names of functions, types, collations and aliases where the text shows what they are.
func Columns(sql string) []Column {
	var columns []Column
	tokens := Tokens(sql)
	at := func(i int) Token {
		if i < 0 || i >= len(tokens) {
			return Token{}
		}
		return tokens[i]
	}
	frames := []frame{{subquery: at(0).Is("select")}}
	for i := 0; i < len(tokens); i++ {
		top := frames[len(frames)-1]
		switch token, before := tokens[i], at(i-1); {
		case token.Is("("):
			opensQuery := at(i+1).class() == query && !at(i+2).Is(".")
			frames = append(frames, frame{top.subquery || opensQuery, takesWords(at(i-2), before)})
		case token.Is(")") && len(frames) > 1:
			frames = frames[:len(frames)-1]
		case token.Kind == Word || token.Kind == Quoted:
			column, size := columnAt(tokens[i:])
			i += size - 1
			if column.Name.Kind != 0 && mayBeColumn(before, column, at(i+1)) {
				column.Certain = !top.subquery && (column.Table.Kind != 0 || !top.keywords && standsAlone(before, token, at(i+1)))
				column.Certain = column.Certain && !isOperatorClass(before, at(i+1))
				columns = append(columns, column)
			}
		}
	}
	return columns
}

// takesWords reports whether the parenthesis after two tokens may hold keywords, types or settings.
func takesWords(first, second Token) bool {
	// A name right after an operand is no function: it is an index's operator class, say.
	endsOperand := first.Is(")") || first.Kind == Quoted || first.Kind == Word && first.class() != connector
	return second.class() == wordTaker || second.Is("over") || first.Is("::") || endsOperand && second.Kind == Word && second.class() == plain
}

// columnAt reads the dotted name that starts tokens. One of more than three parts is no column.
func columnAt(tokens []Token) (column Column, size int) {
	for size < len(tokens) && (tokens[size].Kind == Word || tokens[size].Kind == Quoted) {
		column = Column{Schema: column.Table, Table: column.Name, Name: tokens[size]}
		if size++; size == len(tokens) || !tokens[size].Is(".") {
			if size > len("s.t.c") {
				return Column{}, size
			}
			return column, size
		}
		size++
	}
	return Column{}, size
}

func mayBeColumn(before Token, column Column, after Token) bool {
	if after.Is("(") || after.Is("=>") || before.Is(".") || before.Is("::") || before.Is("as") || before.Is("collate") {
		return false
	}
	if column.Table.Kind != 0 {
		return true
	}
	switch column.Name.class() {
	case connector, suffix, value, query:
		return false
	}
	return after.Kind != String
}

// standsAlone reports whether a bare name is a whole operand.
func standsAlone(before, name, after Token) bool {
	// MySQL and SQLite may read "name" as a string.
	if name.class() == doubtful || name.Text[0] == '"' || name.Text[0] == '[' {
		return false
	}
	opens := before.Kind == 0 || before.class() == connector || before.Kind == Symbol && !before.Is(")") && !before.Is("]") && !before.Is("{")
	closes := after.Kind == 0 || after.Kind == Symbol || after.class() == connector || after.class() == suffix
	// IS NOT JSON and its kin.
	return opens && closes && (!before.Is("not") || !isPredicate(name))
}

func isPredicate(name Token) bool {
	return name.Is("json") || name.Is("normalized") || name.Is("document")
}

// isOperatorClass reports whether a name between two tokens follows a whole key of an index, as in "label aux.gin_trgm_ops".
func isOperatorClass(before, after Token) bool {
	endsKey := before.Is(")") || before.Kind == Quoted || before.Kind == Word && before.class() == plain
	return endsKey && (after.Kind == 0 || after.Is(",") || after.Is("asc") || after.Is("desc") || after.Is("nulls"))
}
