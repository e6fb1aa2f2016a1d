package finding

// A Code names a kind of mistake. Users write codes in settings, comments and baselines, so none is
// ever renamed. Each has its page of the manual in diagnostics/rules.
type Code string

// The codes, in alphabetical order.
const (
	AmbiguousColumn        Code = "ambiguous-column"
	AutoIncrement          Code = "auto-increment"
	BackPopulates          Code = "back-populates"
	ColumnConflict         Code = "column-conflict"
	Composite              Code = "composite"
	ConcreteColumn         Code = "concrete-column"
	ConflictTarget         Code = "conflict-target"
	DefaultValue           Code = "default-value"
	DialectUnsupported     Code = "dialect-unsupported"
	Discriminator          Code = "discriminator"
	DuplicateName          Code = "duplicate-name"
	DuplicateTable         Code = "duplicate-table"
	EmbeddedColumn         Code = "embedded-column"
	ForeignKeyTarget       Code = "foreign-key-target"
	ForeignKeyType         Code = "foreign-key-type"
	GeneratedName          Code = "generated-name"
	HookSignature          Code = "hook-signature"
	IgnoredTableName       Code = "ignored-table-name"
	ImplicitCombine        Code = "implicit-combine"
	IneffectiveCall        Code = "ineffective-call"
	IneffectiveOption      Code = "ineffective-option"
	InheritJoin            Code = "inherit-join"
	MalformedTag           Code = "malformed-tag"
	MissingColumn          Code = "missing-column"
	MissingCondition       Code = "missing-condition"
	MissingExtend          Code = "missing-extend"
	MissingForeignKey      Code = "missing-foreign-key"
	MissingPrimaryKey      Code = "missing-primary-key"
	MissingRelation        Code = "missing-relation"
	MissingTable           Code = "missing-table"
	MultipleParents        Code = "multiple-parents"
	NullabilityMismatch    Code = "nullability-mismatch"
	OptionAsName           Code = "option-as-name"
	PartialObject          Code = "partial-object"
	PolymorphicAbstract    Code = "polymorphic-abstract"
	PolymorphicAssociation Code = "polymorphic-association"
	PolymorphicIdentity    Code = "polymorphic-identity"
	QueryArguments         Code = "query-arguments"
	QueryDestination       Code = "query-destination"
	RelationshipJoin       Code = "relationship-join"
	RelationshipOverlap    Code = "relationship-overlap"
	RelationshipShape      Code = "relationship-shape"
	ReservedWord           Code = "reserved-word"
	SelectableJoin         Code = "selectable-join"
	SetNullNotNull         Code = "set-null-not-null"
	SingleTableNotNull     Code = "single-table-not-null"
	SingleTableOption      Code = "single-table-option"
	SoftDelete             Code = "soft-delete"
	SQLConcatenation       Code = "sql-concatenation"
	StaleGenerated         Code = "stale-generated"
	SurprisingName         Code = "surprising-name"
	SyntaxError            Code = "syntax-error"
	TableName              Code = "table-name"
	TooComplex             Code = "too-complex"
	TypeArgument           Code = "type-argument"
	TypeMismatch           Code = "type-mismatch"
	UnknownColumn          Code = "unknown-column"
	UnknownDirective       Code = "unknown-directive"
	UnknownField           Code = "unknown-field"
	UnknownOption          Code = "unknown-option"
	UnknownRelation        Code = "unknown-relation"
	UnmappedColumn         Code = "unmapped-column"
	UnmappedField          Code = "unmapped-field"
	UnmappedType           Code = "unmapped-type"
	UnregisteredJunction   Code = "unregistered-junction"
	UnresolvedType         Code = "unresolved-type"
	UnselectedKey          Code = "unselected-key"
	UnsupportedVersion     Code = "unsupported-version"
	UnusedIgnore           Code = "unused-ignore"
	VersionCounter         Code = "version-counter"
	ZeroValueIgnored       Code = "zero-value-ignored"
)

// AboutCall reports whether a code is about a call that uses models, and so says nothing of their tables.
func (c Code) AboutCall() bool {
	switch c {
	case AmbiguousColumn, ConflictTarget, IneffectiveCall, MissingCondition, PartialObject, QueryArguments, QueryDestination,
		ReservedWord, SQLConcatenation, UnknownColumn, UnknownRelation, UnselectedKey, ZeroValueIgnored:
		return true
	}
	return false
}
