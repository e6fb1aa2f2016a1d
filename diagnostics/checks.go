package diagnostics

// tagChecks run first, so that the others can keep quiet about what follows from a tag that does
// not say what it was meant to.
var tagChecks = []func(*pass){
	perPackage(checkTagForms),
	perPackage(checkOptionNames), perPackage(checkGoPGTags),
}

// checks hold for every ORM. Those about one ORM's own behaviour are in its package.
var checks = []func(*pass){
	perPackage(checkBunNumbering), checkGORMNumbering,
	perPackage(checkRivals), perPackage(checkColumnCase),
	perPackage(checkDefaultsFit), perPackage(checkBunZeroDefaults),
	perPackage(checkDialects), perPackage(checkBunUntyped), checkGORMDrivers, checkGORMTextKeys, checkGORMCycles,
	perNamespace(checkDuplicateNames), perNamespace(checkEnumNames),
	perNamespace(checkDuplicateTables),
	checkKeyTargets,
	perPackage(checkKeyTypes),
	perPackage(checkIgnoredTableNames),
	checkPrimaryKeys,
	perPackage(checkNullability), perPackage(checkBunNullZero),
	perPackage(checkSetNull),
	perPackage(checkBunSoftDelete),
	perPackage(checkTypeFamilies), perPackage(checkBunContainers), perPackage(checkBunDerivedTypes),
	perPackage(checkBunCodecs),
}
