package engine

import (
	"path/filepath"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/mapped/generate"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// generatedFile returns the orm_gen.go in a directory, or nil.
func (s *Snapshot) generatedFile(dir string) *source.File {
	if file := s.File(filepath.Join(dir, generate.FileName)); file != nil && program.IsGenerated(file.Path, file.Text) {
		return file
	}
	return nil
}

func (s *Snapshot) generatedFiles() []*source.Layout {
	return s.Matching(generate.FileName, func(l *source.Layout) bool { return program.IsGenerated(l.File.Path, l.File.Text) })
}

// checkNames reports the names that keep files from being generated. Models that have no such file stay valid.
func (s *Snapshot) checkNames() (findings []finding.Finding) {
	for _, p := range s.Generated.Packages {
		for _, f := range p.Clashes() {
			if s.generatedFile(filepath.Dir(p.Path)) == nil {
				f.Severity = finding.Hint
			}
			findings = append(findings, f)
		}
	}
	return findings
}

// checkStale reports each orm_gen.go that ormls generate would rewrite or remove. Models with errors have findings enough.
func (s *Snapshot) checkStale() (findings []finding.Finding) {
	if len(s.generatedFiles()) == 0 {
		return nil
	}
	for _, p := range s.Generated.Packages {
		file := s.generatedFile(filepath.Dir(p.Path))
		if file == nil {
			continue
		}
		text, err := s.Generate(p)
		if err != nil || generate.Same(file.Text, text) {
			continue
		}
		at := p.Blamed(file.Text).Decl.Name
		if !s.Editable(at.Path()) {
			at = headerOf(file)
		}
		findings = append(findings, finding.Warningf(finding.StaleGenerated, at,
			"%s no longer matches the models, so sessions would not follow them; run ormls generate", generate.FileName).
			WithSafeFix("Generate "+generate.FileName, fix.Regenerate(file, text)))
	}
	for _, path := range s.Leftovers() {
		findings = append(findings, finding.Warningf(finding.StaleGenerated, headerOf(s.File(path)),
			"the package has no models left; delete this file, or run ormls generate"))
	}
	return findings
}

// headerOf returns the start of a generated file, which is in no declaration.
func headerOf(file *source.File) source.Span {
	line, start := file.Line(0)
	return source.Span{Chunk: fix.WholeFile(file), Start: start, End: start + len(line)}
}

// Leftovers returns the paths of the generated files in packages that certainly have no models.
func (s *Snapshot) Leftovers() (paths []string) {
	inUse := map[string]bool{} // directories
	for _, problem := range slices.Concat(s.Broken, s.Unread, s.Excluded) {
		inUse[filepath.Dir(problem.Path)] = true // its models may be in that file
	}
	for _, p := range s.Generated.Packages {
		inUse[filepath.Dir(p.Path)] = true
	}
	for _, dir := range s.Dirs {
		if file := s.generatedFile(dir); file != nil && !inUse[dir] && !s.Config.Excludes(file.Path) {
			paths = append(paths, file.Path)
		}
	}
	return paths
}
