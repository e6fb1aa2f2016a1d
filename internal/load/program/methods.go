package program

import "strings"

// How much of a method is loaded.
const (
	Signature = iota + 1 // that it exists
	Body                 // also its body, and the constants, variables and functions that this names
)

// MethodsRead lists the methods through which a type talks to an ORM.
var MethodsRead = map[string]int{
	"TableName": Body, "GormDataType": Body, "GormDBDataType": Body, "Value": Body,

	"Scan": Signature, "GormValue": Signature, "AppendQuery": Signature, "IsZero": Signature,
	"MarshalJSON": Signature, "UnmarshalJSON": Signature, "MarshalText": Signature,
	"CreateClauses": Signature, "QueryClauses": Signature, "UpdateClauses": Signature, "DeleteClauses": Signature,
	"BeforeCreate": Signature, "AfterCreate": Signature, "BeforeUpdate": Signature, "AfterUpdate": Signature,
	"BeforeSave": Signature, "AfterSave": Signature, "BeforeDelete": Signature, "AfterDelete": Signature,
	"AfterFind": Signature, "BeforeAppendModel": Signature, "BeforeInsert": Signature,
	"AfterInsert": Signature, "AfterLoad": Signature, "BeforeSelect": Signature, "AfterSelect": Signature,
	"BeforeDropTable": Signature, "AfterDropTable": Signature, "BeforeCreateTable": Signature, "AfterCreateTable": Signature,

	"SchemaName": Signature, "ColumnName": Signature, "JoinTableName": Signature, "RelationshipFKName": Signature,
	"CheckerName": Signature, "IndexName": Signature, "UniqueName": Signature,
}

// TakesFieldValue reports whether a method of an orm model may be a validator or the generator of its versions.
// Such a method is loaded with the types in its signature.
func TakesFieldValue(name string) bool {
	return name == "NextVersion" || strings.HasPrefix(name, "Validate") && name != "Validate"
}
