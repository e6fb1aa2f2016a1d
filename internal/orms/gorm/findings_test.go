package gorm_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestFindings(t *testing.T) { ormtest.Markers(t, "testdata/*.txtar") }

// reported has the mark for the line that each case of the conformance suite points out.
var reported = map[string]string{
	"belongs-to-flipped":        `warning relationship-join "foreignKey:DepotCode" "has-one" fix "belongsTo"`,
	"bool-default-true":         `warning default-value "default:true" fix "pointer"`,
	"comma-between-keys":        `warning malformed-tag ",gorm"`,
	"comma-separator":           `warning malformed-tag "size:24,index" safe "size:24;index"`,
	"constraint-on-scalar":      `warning unknown-option "constraint:OnDelete:CASCADE" fix "Move constraint to Quiz"`,
	"deleted-at-plain-time":     `warning soft-delete "*time.Time" fix "gorm.DeletedAt"`,
	"dynamic-table-name":        `warning table-name "TableName" "readings_"`,
	"embedded-composite-key":    `warning auto-increment "primaryKey" see "Serial" fix "autoIncrement:false"`,
	"embedded-twice":            `error column-conflict "End" see "Start" fix "end_"`,
	"fk-names-no-field":         `error unknown-field "PilotID" fix "CaptainID"`,
	"fk-partial-composite":      `error relationship-join "Boxes" fix "foreignKey:BranchID,ShelfID;references:BranchID,ID"`,
	"hook-without-db":           `warning hook-signature "BeforeSave"`,
	"serializer-trailing-space": `error malformed-tag "json "`,
	"two-embedded-hooks":        `warning hook-signature "Parcel" "promotes neither" see "BeforeCreate"`,
	"type-time-of-day":          `warning type-mismatch "type:time" "timestamptz" fix "type:time(0)"`,
	"updated-at-auto-create":    `warning type-mismatch "autoCreateTime:milli" fix "autoUpdateTime:milli"`,
	"valuer-pointer-receiver":   `warning unmapped-type "Spices «Spices»" see "Value"`,
	"legacy-sql-tag":            `warning unknown-option "sql" fix "gorm"`,
	"missing-foreign-key":       `error relationship-join "Harbour" fix "Add HarbourID to Ferry"`,
	"mysql-unique-longtext":     `warning dialect-unsupported "uniqueIndex" fix "size:191"`,
	"not-null-in-key-type":      `warning nullability-mismatch "type:varchar(26) NOT NULL" see "NurseID" fix ";not null"`,
	"polymorphic-same-value":    `warning polymorphic-association "polymorphic:Holder" see "Front" fix "polymorphicValue:album_back"`,
	"self-fk-not-nullable":      `warning nullability-mismatch "uint" fix "pointer"`,
	"shared-index-name":         `error duplicate-name "ux_plate" see "ux_plate"`,
	"slice-array-type":          `error unmapped-type "type:text[]" fix "serializer:json"`,
	"slice-no-serializer":       `error unmapped-type "[]string" fix "serializer:json"`,
	"unexported-field":          `warning unmapped-field "callSign" fix "CallSign"`,
	"v1-unique-index":           `warning unknown-option "unique_index" safe "uniqueIndex"`,
}

func TestReportedMistakes(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(ormtest.Repository(), "testdata", "conformance", "reported", "gorm-*.txtar"))
	if err != nil || len(paths) != len(reported) {
		t.Fatalf("%d cases for %d marks (%v)", len(paths), len(reported), err)
	}
	remark, setting := regexp.MustCompile(`// want:.*`), regexp.MustCompile(`(?m)^Dialect: (\w+)`)
	var cases []ormtest.Case
	for _, path := range paths {
		files, comment := ormtest.Archive(t, path)
		c := ormtest.Case{Name: strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), "gorm-"), ".txtar"), Files: files}
		if c.Name == "valuer-pointer-receiver" { // the remark is on the method, and the finding on the field
			files["models.go"] = strings.Replace(remark.ReplaceAllString(files["models.go"], ""), "text\"`", "text\"` // want:", 1)
		}
		files["models.go"] = remark.ReplaceAllLiteralString(files["models.go"], "// want "+reported[c.Name])
		if match := setting.FindStringSubmatch(comment); match != nil {
			if c.Dialect, err = dialect.Parse(match[1]); err != nil {
				t.Fatal(err)
			}
		}
		cases = append(cases, c)
	}
	ormtest.Run(t, cases...)
}

func TestWhatMySQLRejects(t *testing.T) {
	files, _ := ormtest.Archive(t, filepath.Join(ormtest.Repository(), "testdata", "conformance", "reported", "mysql-rejects-gorm.txtar"))
	for _, mark := range []string{
		`warning dialect-unsupported "default:CURRENT_DATE" fix "(CURRENT_DATE)"`,
		`warning dialect-unsupported "default:'0000-00-00 00:00:00'"`,
		`error dialect-unsupported "check:a < now()"`,
		`warning dialect-unsupported "default:CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP" "write ON UPDATE CURRENT_TIMESTAMP(3)"`,
	} {
		files["models.go"] = strings.Replace(files["models.go"], "want dialect-unsupported", "want "+mark, 1)
	}
	ormtest.Run(t, ormtest.Case{Name: "mysql", Files: files, Dialect: dialect.MySQL})
}
