package gorm

import (
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source/finding"
)

func versionOneNotRead(first *program.TypeDecl) finding.Finding {
	return finding.Hintf(finding.UnsupportedVersion, first.Name,
		"the models of this package are for GORM version 1 (%s), so they are not checked or previewed", versionOnePath)
}
