package calls

import (
	"maps"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
)

const (
	gormPath       = "gorm.io/gorm"
	gormSchemaPath = gormPath + "/schema"
	gormOnePath    = "github.com/jinzhu/gorm"
	bunPath        = "github.com/uptrace/bun"
)

// An effect is what a method does with its handle.
type effect uint8

const (
	adds      effect = iota + 1 // to the statement
	copies                      // the handle, so that later calls leave the original alone
	begins                      // a statement that owes nothing to the handle
	applies                     // its function arguments to the statement
	runs                        // the statement
	transacts                   // calls its function argument with a copy of the handle
)

// A method is what following a handle needs to know about one of its methods.
type method struct {
	effect
	verb        Verb
	result      Handle // the handle that it returns, if any
	destination int    // which argument, counted from 1
}

// methods has the methods of each handle, by name.
var methods = [...]map[string]method{
	GORMDB: table(map[string]method{
		"Model Clauses Table Distinct Select Omit MapColumns Where Not Or Joins InnerJoins Group Having Order Limit Offset " +
			"Preload Attrs Assign Unscoped Raw Set InstanceSet": {effect: adds, result: GORMDB},
		"Scopes":                          {effect: applies, result: GORMDB},
		"Session WithContext Debug Begin": {effect: copies, result: GORMDB},
		"Association":                     {effect: adds, result: GORMAssociation},
		"Migrator":                        {effect: copies, result: GORMMigrator},
		"Transaction Connection ToSQL":    {effect: transacts},
		"First Take Last Find FindInBatches FirstOrInit Scan": {runs, Select, GORMDB, 1},
		"Pluck":                  {runs, Select, GORMDB, 2},
		"Count":                  {runs, Select, GORMDB, 0},
		"Row Rows":               {runs, Select, NoHandle, 0},
		"ScanRows":               {runs, Raw, NoHandle, 2},
		"Create CreateInBatches": {runs, Insert, GORMDB, 1},
		"Save FirstOrCreate":     {runs, Save, GORMDB, 1},
		"Updates UpdateColumns":  {runs, Update, GORMDB, 1},
		"Update UpdateColumn":    {runs, Update, GORMDB, 0},
		"Delete":                 {runs, Delete, GORMDB, 1},
		"Exec":                   {runs, Raw, GORMDB, 0},
		"AutoMigrate":            {runs, CreateTable, NoHandle, 0},
		"SetupJoinTable":         {runs, Register, NoHandle, 0},
	}),
	GORMGeneric: table(map[string]method{
		"Table Distinct Select Omit MapColumns Where Not Or Joins Group Having Order Limit Offset Preload Raw Set": {
			effect: adds, result: GORMGeneric,
		},
		"Scopes": {effect: applies, result: GORMGeneric},
		"First Take Last Find FindInBatches Count Row Rows": {runs, Select, NoHandle, 0},
		"Scan":                   {runs, Select, NoHandle, 2},
		"Create CreateInBatches": {runs, Insert, NoHandle, 2},
		"Updates":                {runs, Update, NoHandle, 2},
		"Update":                 {runs, Update, NoHandle, 0},
		"Delete":                 {runs, Delete, NoHandle, 0},
		"Exec":                   {runs, Raw, NoHandle, 0},
	}),
	GORMBuilder: table(map[string]method{
		"Select Omit Where Not Or Limit Offset Order LimitPerRecord": {effect: adds, result: GORMBuilder},
	}),
	GORMAssociation: table(map[string]method{
		"Unscoped":                          {effect: adds, result: GORMAssociation},
		"Find":                              {runs, Associate, NoHandle, 1},
		"Append Replace Delete Clear Count": {runs, Associate, NoHandle, 0},
	}),
	GORMMigrator: table(map[string]method{
		"AutoMigrate CreateTable": {runs, CreateTable, NoHandle, 0},
		"DropTable HasTable RenameTable AddColumn DropColumn AlterColumn HasColumn RenameColumn ColumnTypes CreateView DropView " +
			"CreateConstraint DropConstraint HasConstraint CreateIndex DropIndex HasIndex RenameIndex GetIndexes": {runs, Alter, NoHandle, 0},
	}),
	BunDB: table(bunBeginnings, map[string]method{
		"Begin BeginTx Conn WithNamedArg WithQueryHook": {effect: copies, result: BunDB},
		"RunInTx": {effect: transacts},
		"Exec ExecContext Query QueryContext QueryRow QueryRowContext": {runs, Raw, NoHandle, 0},
		"ResetModel":    {runs, CreateTable, NoHandle, 0},
		"RegisterModel": {runs, Register, NoHandle, 0},
	}),
	BunQuery: table(bunBeginnings, map[string]method{
		"Bulk Cascade Column ColumnExpr Comment Concurrently Conn ContinueIdentity Distinct DistinctOn Err Except ExceptAll " +
			"ExcludeColumn For ForceDelete ForceIndex ForceIndexForGroupBy ForceIndexForJoin ForceIndexForOrderBy ForeignKey Group " +
			"GroupExpr Having IfExists IfNotExists Ignore IgnoreIndex IgnoreIndexForGroupBy IgnoreIndexForJoin IgnoreIndexForOrderBy " +
			"Include IncludeExpr Index IndexExpr Intersect IntersectAll Join JoinOn JoinOnOr Limit Materialized Model ModelTableExpr " +
			"NotMaterialized Offset OmitZero On Order OrderBy OrderExpr PartitionBy QueryBuilder Recursive Relation RelationWithOpts " +
			"Replace Restrict Returning Set SetColumn SetValues Table TableExpr TableSpace Temp Union UnionAll Unique UseIndex " +
			"UseIndexForGroupBy UseIndexForJoin UseIndexForOrderBy Using Value Varchar When WhenDelete WhenInsert WhenUpdate Where " +
			"WhereAllWithDeleted WhereDeleted WhereOr WherePK With WithForeignKeys WithOrder WithQuery WithRecursive": {
			effect: adds, result: BunQuery,
		},
		"Apply ApplyQueryBuilder WhereGroup": {effect: applies, result: BunQuery},
		"Clone":                              {effect: copies, result: BunQuery},
		"Scan ScanAndCount Exec":             {runs, NoVerb, NoHandle, 2},
		"Count Exists Rows":                  {runs, NoVerb, NoHandle, 0},
	}),
}

var bunBeginnings = map[string]method{
	"NewSelect":      {begins, Select, BunQuery, 0},
	"NewInsert":      {begins, Insert, BunQuery, 0},
	"NewUpdate":      {begins, Update, BunQuery, 0},
	"NewDelete":      {begins, Delete, BunQuery, 0},
	"NewMerge":       {begins, Save, BunQuery, 0},
	"NewRaw":         {begins, Raw, BunQuery, 0},
	"NewValues":      {begins, NoVerb, BunQuery, 0},
	"NewCreateTable": {begins, CreateTable, BunQuery, 0},
	"NewDropTable NewTruncateTable NewCreateIndex NewDropIndex NewAddColumn NewDropColumn": {begins, Alter, BunQuery, 0},
}

// telltales are the methods that show a handle whose type is in a module that is not on this machine.
var telltales = map[string]Handle{
	"AutoMigrate": GORMDB, "SetupJoinTable": GORMDB,
	"NewSelect": BunDB, "NewInsert": BunDB, "NewUpdate": BunDB, "NewDelete": BunDB, "NewCreateTable": BunDB,
}

// table spreads out rows whose keys are several names.
func table(groups ...map[string]method) map[string]method {
	byName := map[string]method{}
	for _, rows := range groups {
		for names, m := range rows {
			for name := range strings.FieldsSeq(names) {
				byName[name] = m
			}
		}
	}
	return byName
}

// handleTypes has the types of each handle. The first stands for all of them as a method's result.
var handleTypes = [...][]string{
	GORMDB:          {"DB"},
	GORMGeneric:     {"Interface", "CreateInterface", "ChainInterface", "ExecInterface", "SetUpdateOnlyInterface", "SetCreateOrUpdateInterface"},
	GORMBuilder:     {"JoinBuilder", "PreloadBuilder"},
	GORMAssociation: {"Association"},
	GORMMigrator:    {"Migrator"},
	BunDB:           {"DB", "Tx", "Conn", "IDB"},
	BunQuery: {
		"SelectQuery", "InsertQuery", "UpdateQuery", "DeleteQuery", "MergeQuery", "RawQuery", "ValuesQuery", "QueryBuilder",
		"CreateTableQuery", "DropTableQuery", "TruncateTableQuery", "CreateIndexQuery", "DropIndexQuery", "AddColumnQuery", "DropColumnQuery",
	},
}

func (h Handle) path() string {
	if h >= BunDB {
		return bunPath
	}
	return gormPath
}

func handleOf(t *code.Type) Handle {
	if t = t.Indirect(); t != nil && t.Kind == code.Named {
		for h := GORMDB; h <= BunQuery; h++ {
			if t.Path == h.path() && slices.Contains(handleTypes[h], t.Name) {
				return h
			}
		}
	}
	return NoHandle
}

func (h Handle) asType(args ...*code.Type) *code.Type {
	if h == NoHandle {
		return nil
	}
	return code.PointerTo(code.NewNamed(h.path(), handleTypes[h][0], args...))
}

// vocabulary returns the names of the methods of an ORM's handles.
func vocabulary(path string) []string {
	var names []string
	for h := GORMDB; h <= BunQuery; h++ {
		if h.path() == path {
			names = slices.AppendSeq(names, maps.Keys(methods[h]))
		}
	}
	return names
}

var isMethodName = func() map[string]bool {
	names := map[string]bool{}
	for _, name := range append(vocabulary(gormPath), vocabulary(bunPath)...) {
		names[name] = true
	}
	return names
}()

// library tells package code about the ORMs, whose source is large and may not be on this machine.
type library struct{}

func (library) Describes(path string) bool {
	rest, ok := strings.CutPrefix(path, bunPath)
	return ok && (rest == "" || rest[0] == '/') || path == gormPath || path == gormSchemaPath || path == gormPath+"/clause" ||
		strings.HasPrefix(path, "gorm.io/driver/")
}

func (library) Member(owner *code.Type, name string) *code.Type {
	h := handleOf(owner)
	m, isMethod := methods[h][name]
	switch {
	case h == GORMGeneric && len(owner.Args) == 1 && (name == "First" || name == "Take" || name == "Last"):
		return code.NewFunc(owner.Args[0])
	case h == GORMGeneric && len(owner.Args) == 1 && name == "Find":
		return code.NewFunc(&code.Type{Kind: code.Slice, Elem: owner.Args[0]})
	case isMethod:
		return code.NewFunc(m.result.asType(owner.Args...))
	case owner.Is(gormPath, "") && name == "Open":
		return code.NewFunc(GORMDB.asType())
	case owner.Is(gormPath, "") && name == "G":
		return code.NewFunc(GORMGeneric.asType(owner.Args...))
	case owner.Is(bunPath, "") && name == "NewDB", h == BunQuery && name == "DB":
		return code.NewFunc(BunDB.asType())
	case owner.Is(gormPath, "Statement") && name == "DB":
		return GORMDB.asType()
	case h == GORMDB && (name == "Statement" || name == "Config"):
		return code.PointerTo(code.NewNamed(gormPath, name))
	case slices.Contains(settingsOf(owner), name):
		return code.NewNamed(owner.Path, name)
	}
	return nil
}
