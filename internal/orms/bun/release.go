package bun

import "golang.org/x/mod/semver"

const modulePath = "github.com/uptrace/bun"

// A release is how one version of Bun differs from v1.3.0, which is the zero release.
type release struct {
	version string

	impliedKey            bool // id is the key without pk, and an integer key is numbered without autoincrement
	noSQLiteAutoincrement bool // PRIMARY KEY AUTOINCREMENT is never written, and the key always is a constraint
	defaultIsNullZero     bool // default implies nullzero
	lastFieldWins         bool // of fields with one name, wherever they are declared; embedded non-structs are columns
	embeddedLast          bool // embedded columns follow the struct's own
	embeddedNotUnique     bool // embedded fields lose their unique option
	noColumnOption        bool // column: is ignored
	nullStringIsJSON      bool // sql.NullString is JSONB on PostgreSQL
	untypedPointerArrays  bool // an array of pointers has no element type
	keysFromKeys          bool // a relation from the primary key gets a foreign key too
	ambiguousUnprefixed   bool // embedded fields are looked up for clashes without their prefix
	nullableAutoincrement bool // autoincrement does not imply notnull
	innerPrefixOnly       bool // of nested embed options, only the innermost counts
	lowerHstore           bool // the type is written in lower case
	bareVarchar           bool // type:varchar gets no length
}

// releaseOf returns the behaviour of a version; one that is not known is taken for the latest.
func releaseOf(version string) release {
	if !semver.IsValid(version) || semver.Major(version) == "v0" {
		return release{}
	}
	between := func(from, before string) bool {
		return semver.Compare(version, from) >= 0 && semver.Compare(version, before) < 0
	}
	return release{
		version:               version,
		bareVarchar:           between("v1.0.0", "v1.1.10"),
		innerPrefixOnly:       between("v1.0.0", "v1.1.8"),
		lowerHstore:           between("v1.0.0", "v1.1.6"),
		impliedKey:            between("v1.0.0", "v1.1.0"),
		noSQLiteAutoincrement: between("v1.0.0", "v1.1.17"),
		defaultIsNullZero:     between("v1.1.4", "v1.1.17"),
		lastFieldWins:         between("v1.0.0", "v1.2.0"),
		embeddedLast:          between("v1.2.0", "v1.2.8"),
		embeddedNotUnique:     between("v1.2.0", "v1.2.6"),
		noColumnOption:        between("v1.2.0", "v1.2.4"),
		nullStringIsJSON:      between("v1.0.0", "v1.2.4"),
		untypedPointerArrays:  between("v1.0.0", "v1.2.10"),
		keysFromKeys:          between("v1.0.0", "v1.2.10"),
		ambiguousUnprefixed:   between("v1.2.0", "v1.2.11"),
		nullableAutoincrement: between("v1.0.0", "v1.2.12"),
	}
}

// newerOptions has the first version of each option that not every release has.
var newerOptions = map[string]string{
	"extend": "v1.1.2", "identity": "v1.1.6", "skipupdate": "v1.1.6", "on_delete": "v1.1.6", "on_update": "v1.1.6",
	"join_on": "v1.1.6", "multirange": "v1.2.2",
}

func (r release) lacks(option string) bool {
	return r.version != "" && newerOptions[option] != "" && semver.Compare(r.version, newerOptions[option]) < 0
}
