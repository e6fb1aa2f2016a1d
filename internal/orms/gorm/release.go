package gorm

import (
	"golang.org/x/mod/semver"

	"github.com/ormls/ormls/internal/load/program"
)

// A feature is a change that some version of GORM or of a driver brought.
type feature uint8

const (
	keepsKeyClauses     feature = iota // a type with AUTO_INCREMENT or PRIMARY KEY is not copied to a foreign key
	guessesBySharedName                // a foreignKey that both structs have means belongs-to; belongsTo replaced this
	indexComments
	skipsInCreateTable // -:migration holds for a new table too
	belongsToOption
	selfForeignKeys // a belongs-to within one table makes a foreign key
	embeddedTimes   // an embedded time is a column
	serializers
	separatedLongNames // a name that is cut keeps the underscores between its parts
	timeDefaults       // the default of a time is parsed, not passed on as SQL
	compositeIndexes
	keyedJoinFields // the fields of a join table are tagged primaryKey
	quotedInlineIndexes
	skipsRelationships // -:migration holds for a relationship's foreign key
	zeroValueOption
	keysBeside      // a key is looked for in the embedded struct of its relationship first
	numberedMainKey // of a composite key, the numbered field is the one referred to
	shortFloats     // a default has the digits that it needs, not six
	keyInDriverType // no PRIMARY KEY clause follows a driver's type that has one
	polymorphicNames
	doubledQuotes      // a quote in a literal is doubled, not put after a backslash
	namedUniques       // unique makes a named constraint, not a UNIQUE in the column
	digitsInNames      // the name of a check or a foreign key may have digits
	typedWithoutColumn // a field with - and a permission is no relationship if it has a type
	lookupByNamer      // a field is also found by the column that its name would get
	postgresConcurrently
	postgresIfNotExists
	postgresCustomSerial // a numbered column with a type option is a serial
	postgresShortNames   // generated names have 63 characters at most, not 64
	postgresIndexOption
	postgresLongText // a size beyond that of varchar makes text, and CONCURRENTLY is written once
	postgresGenerated
	mysqlCustomNumbering // a numbered column with a type option gets AUTO_INCREMENT
	mysqlAutoRandom
	mysqlZeroPrecision  // precision:0 is not taken for none
	sqliteTimeType      // a time keeps its type option
	sqliteAutoincrement // a numbered primary key is PRIMARY KEY AUTOINCREMENT
	mssqlPrecision      // of decimals and times
	mssqlIndexes        // an index has its WHERE, and no USING or COMMENT
)

const (
	postgresPath = "gorm.io/driver/postgres"
	mysqlPath    = "gorm.io/driver/mysql"
	sqlitePath   = "gorm.io/driver/sqlite"
	mssqlPath    = "gorm.io/driver/sqlserver"
)

// introduced has the first version with each feature. For a driver, gorm is the version of GORM at
// that time, which decides where go.mod does not name the driver.
var introduced = [...]struct{ gorm, driver, version string }{
	keepsKeyClauses:      {gorm: "v1.21.10"},
	guessesBySharedName:  {gorm: "v1.21.10"},
	indexComments:        {gorm: "v1.21.13"},
	skipsInCreateTable:   {gorm: "v1.21.13"},
	belongsToOption:      {gorm: "v1.21.16"},
	selfForeignKeys:      {gorm: "v1.22.3"},
	embeddedTimes:        {gorm: "v1.22.5"},
	serializers:          {gorm: "v1.23.0"},
	separatedLongNames:   {gorm: "v1.23.2"},
	timeDefaults:         {gorm: "v1.23.3"},
	compositeIndexes:     {gorm: "v1.23.5"},
	keyedJoinFields:      {gorm: "v1.23.6"},
	quotedInlineIndexes:  {gorm: "v1.23.6"},
	skipsRelationships:   {gorm: "v1.24.3"},
	zeroValueOption:      {gorm: "v1.24.4"},
	keysBeside:           {gorm: "v1.25.0"},
	numberedMainKey:      {gorm: "v1.25.0"},
	shortFloats:          {gorm: "v1.25.3"},
	keyInDriverType:      {gorm: "v1.25.5"},
	polymorphicNames:     {gorm: "v1.25.6"},
	doubledQuotes:        {gorm: "v1.25.6"},
	namedUniques:         {gorm: "v1.25.7"},
	digitsInNames:        {gorm: "v1.25.8"},
	typedWithoutColumn:   {gorm: "v1.25.11"},
	lookupByNamer:        {gorm: "v1.31.1"},
	postgresConcurrently: {"v1.21.15", postgresPath, "v1.1.1"},
	postgresIfNotExists:  {"v1.23.1", postgresPath, "v1.3.2"},
	postgresCustomSerial: {"v1.23.7", postgresPath, "v1.3.9"},
	postgresShortNames:   {"v1.25.7", postgresPath, "v1.5.5"},
	postgresIndexOption:  {"v1.25.10", postgresPath, "v1.5.10"},
	postgresLongText:     {"v1.25.10", postgresPath, "v1.6.0"},
	postgresGenerated:    {"v1.31.2", postgresPath, "v1.6.2"},
	mysqlCustomNumbering: {"v1.23.8", mysqlPath, "v1.3.6"},
	mysqlAutoRandom:      {"v1.23.8", mysqlPath, "v1.4.6"},
	mysqlZeroPrecision:   {"v1.25.7", mysqlPath, "v1.5.5"},
	sqliteTimeType:       {"v1.25.0", sqlitePath, "v1.5.0"},
	sqliteAutoincrement:  {"v1.25.5", sqlitePath, "v1.5.4"},
	mssqlPrecision:       {"v1.23.0", mssqlPath, "v1.3.0"},
	mssqlIndexes:         {"v1.25.0", mssqlPath, "v1.4.3"},
}

// newerOptions are the options that not every release has.
var newerOptions = map[string]feature{
	"BELONGSTO": belongsToOption, "SERIALIZER": serializers, "JSON": serializers, "ZEROVALUE": zeroValueOption,
	"POLYMORPHICTYPE": polymorphicNames, "POLYMORPHICID": polymorphicNames, "GENERATED": postgresGenerated,
}

// A release is the set of features that the versions in a go.mod lack. The latest lacks none.
type release uint64

func (r release) has(f feature) bool { return r&(1<<f) == 0 }

// lacksOption reports whether an option is newer than the release.
func (r release) lacksOption(option setting) bool {
	if r == 0 {
		return false
	}
	f, newer := newerOptions[option.key]
	return newer && !r.has(f)
}

// releaseOf returns the release that a package is built with. A version that is not known is taken for the latest.
func releaseOf(pkg *program.Package) (r release) {
	for f, first := range introduced {
		version, needed := pkg.Requires[first.driver], first.version
		if version == "" {
			version, needed = pkg.Requires[gormPath], first.gorm
		}
		if semver.Major(version) == "v1" && semver.Compare(version, needed) < 0 {
			r |= 1 << f
		}
	}
	return r
}

// String names the first version with the feature.
func (f feature) String() string {
	first := introduced[f]
	if first.driver != "" {
		return first.driver + " " + first.version
	}
	return "GORM " + first.gorm
}
