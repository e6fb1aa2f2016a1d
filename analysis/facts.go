package analysis

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/analysis"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/load/program"
)

// A typeFact is what export data does not say about a type.
type typeFact struct {
	Text         string // from the name to the end of the type
	Path         string
	Line, Column int
	Test         bool

	Workspace bool     // it is in the user's own code
	Marked    bool     // its file shows a sign of an ORM
	Labels    []string // of an enum, the unexported ones too
}

func (*typeFact) AFact()         {}
func (*typeFact) String() string { return "declaration" }

// A methodFact says what TableName, or another method that an ORM calls, returns.
type methodFact struct{ Summary evaluate.Summary }

func (*methodFact) AFact()         {}
func (*methodFact) String() string { return "result" }

func exportFacts(own *ownPackage, built *program.Package) {
	prog := partialProgram(own.Pass, []*program.Package{built})
	marked := map[string]bool{}
	for _, f := range own.files {
		marked[f.layout.File.Path] = loader.ShowsORM(f.layout.File.Text)
	}
	for _, s := range own.sources {
		if function, ok := s.Decl.(*ast.FuncDecl); ok && function.Recv != nil && program.MethodsRead[function.Name.Name] == program.Body {
			if method, ok := own.TypesInfo.Defs[function.Name].(*types.Func); ok {
				own.ExportObjectFact(method, &methodFact{evaluate.Of(prog, method)})
			}
		}
	}
	for _, decl := range built.Decls {
		chunk := decl.Span.Chunk
		fact := &typeFact{Text: decl.Span.Text(), Path: chunk.Path, Test: chunk.Test, Workspace: own.workspace, Marked: marked[chunk.Path]}
		for _, label := range prog.Labels(decl.Object) {
			fact.Labels = append(fact.Labels, label.Value)
		}
		// A library's other types are many, and their export data says all that matters.
		if !decl.Local && !decl.Broken && (fact.Labels != nil || decl.Body.Valid() && (fact.Workspace || fact.Marked)) {
			at := own.Fset.PositionFor(decl.Object.Pos(), false)
			fact.Line, fact.Column = at.Line, at.Column
			own.ExportObjectFact(decl.Object, fact)
		}
	}
}

// partialProgram returns a program that asks the facts about the methods of other packages.
func partialProgram(pass *analysis.Pass, packages []*program.Package) *program.Program {
	prog := program.New(packages, true)
	summaries := map[*types.Func]any{}
	// Readers run side by side, and drivers do not expect that of a pass.
	for _, f := range pass.AllObjectFacts() {
		if method, ok := f.Object.(*types.Func); ok && method.Pkg() != pass.Pkg {
			if fact, ok := f.Fact.(*methodFact); ok {
				summaries[method] = fact.Summary
			}
		}
	}
	prog.Summaries = func(method *types.Func) (any, bool) {
		summary, ok := summaries[method]
		return summary, ok
	}
	return prog
}
