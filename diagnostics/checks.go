package diagnostics

import (
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
)

// checks hold for every ORM. Those about one ORM's own behaviour are in its package.
var checks = check.List{
	Early: []check.Func{
		check.PerPackage(checkTagForms), check.PerPackage(checkOptionNames),
		check.PerPackage(checkNumberedValues), check.PerPackage(checkZeroDefaults), check.PerPackage(checkSoftDelete),
	},
	Late: []check.Func{
		check.PerPackage(checkRivals), check.PerPackage(checkColumnCase),
		check.PerPackage(checkDefaultsFit),
		check.PerPackage(checkDialects),
		check.PerNamespace(checkDuplicateNames), check.PerNamespace(checkEnumNames),
		check.PerNamespace(checkDuplicateTables),
		checkKeyTargets,
		check.PerPackage(checkKeyTypes),
		checkPrimaryKeys,
		check.PerPackage(checkNullability),
		check.PerPackage(checkSetNull),
		check.PerPackage(checkSoftDeleteKeys),
		check.PerPackage(checkTypeFamilies), check.PerPackage(checkDriverValues),
	},
}

// Check runs every check. A mixin's mistake may come once for each model that embeds it.
func Check(input *check.Input) []finding.Finding { return check.Run(input, checks) }
