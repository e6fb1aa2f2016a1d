package sqltype

var (
	length    = Parameter{Name: "length", Positional: true, Help: "the greatest length"}
	precision = Parameter{Name: "precision", Positional: true, Help: "the number of digits"}
	scale     = Parameter{Name: "scale", Positional: true, Help: "the digits after the point"}
	bits      = Parameter{Name: "precision", Positional: true, Help: "the bits of the mantissa"}
	width     = Parameter{Name: "display_width", Positional: true, Help: "MySQL's display width"}
	fraction  = Parameter{Name: "precision", Positional: true, Help: "the digits of a second's fraction", alias: "fsp"}
	seconds   = Parameter{Name: "second_precision", Positional: true, Help: "the digits of a second's fraction"}
	labels    = Parameter{Name: "labels", Kind: Labels, Positional: true, Help: "the values, each in single quotes"}
	timezone  = Parameter{Name: "timezone", Kind: Flag, Help: "with a time zone, where the database has one"}
	unsigned  = Parameter{Name: "unsigned", Kind: Flag, Help: "MySQL's UNSIGNED"}
	zerofill  = Parameter{Name: "zerofill", Kind: Flag, Help: "MySQL's ZEROFILL"}
	collation = Parameter{Name: "collation", Kind: Word, Help: "how the text is compared"}
	charset   = Parameter{Name: "charset", Kind: Word, Help: "MySQL's character set"}
	enumName  = Parameter{Name: "name", Kind: Word, Help: "the name of the database's own enum type"}
	inherit   = Parameter{Name: "inherit_schema", Kind: Flag, Help: "put the enum type in its table's schema"}

	sized        = []Parameter{length}
	collated     = []Parameter{length, collation}
	encoded      = []Parameter{length, collation, charset}
	mysqlText    = []Parameter{collation, charset}
	mysqlInteger = []Parameter{width, unsigned, zerofill}
	mysqlNumber  = []Parameter{precision, scale, unsigned, zerofill}
	clock        = []Parameter{fraction, timezone}
	enumeration  = []Parameter{
		labels, enumName,
		{Name: "length", Help: "the VARCHAR's length; the longest label's by default"},
		{Name: "native_enum", Kind: Flag, Help: "false makes it a VARCHAR in every database"},
		inherit,
	}
	array = []Parameter{
		{Name: "item_type", Kind: Element, Positional: true, Help: "the type of the elements"},
		{Name: "dimensions", Help: "the number of dimensions"},
	}
	bitString = []Parameter{length, {Name: "varying", Kind: Flag, Help: "PostgreSQL's BIT VARYING"}}
	interval  = []Parameter{fraction, {Name: "fields", Kind: Word, Help: "the stored fields, as in 'DAY TO SECOND'"}}
)

// Definitions is the table of types, the portable ones first.
var Definitions = []Definition{
	// name, family, parameters, help, the dialects that have it, those that write its numbers, its SQL names
	{"Integer", Integer, nil, "a 32-bit integer", all, 0, spelling{all: "INTEGER"}},
	{"SmallInteger", Integer, nil, "a 16-bit integer", all, 0, spelling{all: "SMALLINT"}},
	{"BigInteger", Integer, nil, "a 64-bit integer", all, 0, spelling{all: "BIGINT"}},
	{"Boolean", Boolean, nil, "true or false", all, 0, spelling{all: "BOOLEAN", my: "BOOL", ms: "BIT"}},
	{"Float", Float, []Parameter{bits}, "a floating-point number", all, pg | my | ms, spelling{all: "FLOAT"}},
	{"Double", Float, []Parameter{bits}, "a 64-bit floating-point number", all, 0, spelling{all: "DOUBLE", pg: "DOUBLE PRECISION", ms: "DOUBLE PRECISION"}},
	{"Numeric", Decimal, []Parameter{precision, scale}, "an exact decimal number", all, all, spelling{all: "NUMERIC"}},
	{"String", Text, collated, "text of a limited length; MySQL needs the length", all, all, spelling{all: "VARCHAR"}},
	{"Unicode", Text, collated, "a String that is an NVARCHAR on SQL Server", all, all, spelling{all: "VARCHAR", ms: "NVARCHAR"}},
	{"Text", Text, collated, "long text", all, all, spelling{all: "TEXT", ms: "VARCHAR"}},
	{"UnicodeText", Text, collated, "a Text that is an NVARCHAR on SQL Server", all, all, spelling{all: "TEXT", ms: "NVARCHAR"}},
	{"LargeBinary", Bytes, sized, "bytes", all, my | ms, spelling{all: "BLOB", pg: "BYTEA", ms: "VARBINARY"}},
	{"Date", Temporal, nil, "a calendar date", all, 0, spelling{all: "DATE"}},
	{"Time", Temporal, []Parameter{timezone}, "a time of day", all, 0, spelling{all: "TIME"}},
	{"DateTime", Temporal, []Parameter{timezone}, "a date and a time", all, 0, spelling{all: "DATETIME", pg: "TIMESTAMP"}},
	{"Interval", Interval, []Parameter{seconds}, "a length of time; a DATETIME outside PostgreSQL", all, pg, spelling{all: "DATETIME", pg: "INTERVAL"}},
	{"Uuid", UUID, nil, "a UUID; CHAR(36) where the database has no such type", all, 0, spelling{all: "CHAR(36)", pg: "UUID", ms: "UNIQUEIDENTIFIER"}},
	{"JSON", JSON, nil, "a JSON document", all, 0, spelling{ms: "NVARCHAR"}},
	{"Enum", Enumeration, enumeration, "one of some labels; without any, those of the Go type", all, 0, nil},

	{"SMALLINT", Integer, mysqlInteger, "a 16-bit integer", all, my, nil},
	{"INTEGER", Integer, mysqlInteger, "a 32-bit integer", all, my, nil},
	{"INT", Integer, mysqlInteger, "a 32-bit integer", all, my, spelling{all: "INTEGER"}},
	{"BIGINT", Integer, mysqlInteger, "a 64-bit integer", all, my, nil},
	{"BOOLEAN", Boolean, nil, "true or false", all &^ ms, 0, spelling{my: "BOOL"}},
	{"NUMERIC", Decimal, mysqlNumber, "an exact decimal number", all, all, nil},
	{"DECIMAL", Decimal, mysqlNumber, "an exact decimal number", all, all, nil},
	{"FLOAT", Float, mysqlNumber, "a floating-point number", all, pg | my | ms, nil},
	{"REAL", Float, mysqlNumber, "a floating-point number, of 32 bits in most databases", all, my, nil},
	{"DOUBLE", Float, mysqlNumber, "a 64-bit floating-point number", my | lite, my, nil},
	{"DOUBLE_PRECISION", Float, []Parameter{bits}, "a 64-bit floating-point number", all, 0, spelling{all: "DOUBLE PRECISION"}},
	{"CHAR", Text, encoded, "text of a fixed length", all, all, nil},
	{"VARCHAR", Text, encoded, "text of a limited length", all, all, nil},
	{"NCHAR", Text, collated, "text of a fixed length in the national character set", all, all, spelling{my: "NATIONAL CHAR"}},
	{"NVARCHAR", Text, collated, "text of a limited length in the national character set", all &^ pg, all, spelling{my: "NATIONAL VARCHAR"}},
	{"TEXT", Text, encoded, "long text", all, all, nil},
	{"CLOB", Text, collated, "long text", lite, 0, nil},
	{"BINARY", Bytes, sized, "bytes of a fixed length", all &^ pg, all, nil},
	{"VARBINARY", Bytes, sized, "bytes of a limited length", all &^ pg, all, nil},
	{"BLOB", Bytes, sized, "bytes", my | lite, my, nil},
	{"DATE", Temporal, nil, "a calendar date", all, 0, nil},
	{"TIME", Temporal, clock, "a time of day", all, pg | my | ms, nil},
	{"DATETIME", Temporal, clock, "a date and a time", all &^ pg, my, nil},
	{"TIMESTAMP", Temporal, clock, "a date and a time; a row version on SQL Server", all, pg | my, nil},
	{"UUID", UUID, nil, "a UUID; MariaDB has it, and MySQL does not", all &^ ms, 0, nil},
	{"ENUM", Enumeration, []Parameter{labels, enumName, inherit}, "the database's own enum; PostgreSQL needs the name", pg | my, 0, nil},
	{"BIT", Other, bitString, "a string of bits; one bit on SQL Server", all &^ lite, generic | pg | my, nil},

	{"ARRAY", Array, array, "an array of another type", pg, 0, nil},
	{"BYTEA", Bytes, sized, "bytes", pg, 0, nil},
	{"CITEXT", Text, nil, "text that is compared without case; needs the citext extension", pg, 0, nil},
	{"JSONB", JSON, nil, "a parsed JSON document, which can be indexed", pg, 0, nil},
	{"JSONPATH", Other, nil, "a path into a JSON document", pg, 0, nil},
	{"HSTORE", Other, nil, "pairs of texts; needs the hstore extension", pg, 0, nil},
	{"INTERVAL", Interval, interval, "a length of time", pg, all, nil},
	{"INET", Other, nil, "a host's address", pg, 0, nil},
	{"CIDR", Other, nil, "a network's address", pg, 0, nil},
	{"MACADDR", Other, nil, "a MAC address", pg, 0, nil},
	{"MACADDR8", Other, nil, "a MAC address of eight bytes", pg, 0, nil},
	{"MONEY", Decimal, nil, "an amount of money", pg | ms, 0, nil},
	{"OID", Other, nil, "an object's identifier", pg, 0, nil},
	{"REGCLASS", Other, nil, "a relation's identifier", pg, 0, nil},
	{"REGCONFIG", Other, nil, "a text search configuration's identifier", pg, 0, nil},
	{"TSVECTOR", Other, nil, "a document for text search", pg, 0, nil},
	{"TSQUERY", Other, nil, "a text search query", pg, 0, nil},
	{"INT4RANGE", Other, nil, "a range of 32-bit integers", pg, 0, nil},
	{"INT8RANGE", Other, nil, "a range of 64-bit integers", pg, 0, nil},
	{"NUMRANGE", Other, nil, "a range of decimal numbers", pg, 0, nil},
	{"DATERANGE", Other, nil, "a range of dates", pg, 0, nil},
	{"TSRANGE", Other, nil, "a range of timestamps", pg, 0, nil},
	{"TSTZRANGE", Other, nil, "a range of timestamps with a time zone", pg, 0, nil},
	{"INT4MULTIRANGE", Other, nil, "ranges of 32-bit integers", pg, 0, nil},
	{"INT8MULTIRANGE", Other, nil, "ranges of 64-bit integers", pg, 0, nil},
	{"NUMMULTIRANGE", Other, nil, "ranges of decimal numbers", pg, 0, nil},
	{"DATEMULTIRANGE", Other, nil, "ranges of dates", pg, 0, nil},
	{"TSMULTIRANGE", Other, nil, "ranges of timestamps", pg, 0, nil},
	{"TSTZMULTIRANGE", Other, nil, "ranges of timestamps with a time zone", pg, 0, nil},

	{"TINYINT", Integer, mysqlInteger, "an 8-bit integer", my | ms, my, nil},
	{"MEDIUMINT", Integer, mysqlInteger, "a 24-bit integer", my, my, nil},
	{"TINYTEXT", Text, mysqlText, "text of up to 255 bytes", my, 0, nil},
	{"MEDIUMTEXT", Text, mysqlText, "text of up to 16 MiB", my, 0, nil},
	{"LONGTEXT", Text, mysqlText, "text of up to 4 GiB", my, 0, nil},
	{"TINYBLOB", Bytes, nil, "up to 255 bytes", my, 0, nil},
	{"MEDIUMBLOB", Bytes, nil, "up to 16 MiB of bytes", my, 0, nil},
	{"LONGBLOB", Bytes, nil, "up to 4 GiB of bytes", my, 0, nil},
	{"SET", Other, []Parameter{labels, collation, charset}, "any number of some labels", my, 0, nil},
	{"YEAR", Other, []Parameter{width}, "a year", my, my, nil},
	{"INET4", Other, nil, "MariaDB's IPv4 address", my, 0, nil},
	{"INET6", Other, nil, "MariaDB's IPv6 address", my, 0, nil},

	{"DATETIME2", Temporal, []Parameter{fraction}, "a date and a time, to 100 ns", ms, all, nil},
	{"DATETIMEOFFSET", Temporal, []Parameter{fraction}, "a date and a time with an offset", ms, all, nil},
	{"SMALLDATETIME", Temporal, nil, "a date and a time, to the minute", ms, 0, nil},
	{"SMALLMONEY", Decimal, nil, "a small amount of money", ms, 0, nil},
	{"NTEXT", Text, []Parameter{collation}, "long Unicode text", ms, 0, nil},
	{"IMAGE", Bytes, nil, "bytes", ms, 0, nil},
	{"ROWVERSION", Other, nil, "a value that changes whenever its row does", ms, 0, nil},
	{"SQL_VARIANT", Other, nil, "a value of any basic type", ms, 0, nil},
	{"UNIQUEIDENTIFIER", UUID, nil, "a UUID", ms, 0, nil},
	{"XML", Text, nil, "an XML document", pg | ms, 0, nil},
}

// habits maps what people write for a type, in lower case, to its name here.
var habits = map[string]string{
	"bool": "Boolean", "int2": "SmallInteger", "int4": "Integer", "int8": "BigInteger", "int32": "Integer",
	"int64": "BigInteger", "serial": "Integer", "bigserial": "BigInteger", "smallserial": "SmallInteger",
	"float4": "Float", "float8": "Double", "float32": "Float", "float64": "Double", "bytes": "LargeBinary",
	"timestamptz": "DateTime(timezone)", "timetz": "Time(timezone)", "str": "String", "guid": "Uuid",
}
