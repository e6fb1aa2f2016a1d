package ide

import (
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// An Explanation says why a GORM or Bun struct is a table, or is none.
type Explanation struct {
	Ground  string      // one word that stands for the reason
	Reason  string      // it follows "because"
	At      source.Span // the call or the struct that the reason speaks of, if any
	Remark  string      // that its table is another struct's; it follows "it is"
	Certain bool        // the code proves it
}

// explanations has the words for each ground. CALL stands for an ORM's method, and OTHER for a struct.
var explanations = [...]Explanation{
	schema.Directed:    {Ground: "directive", Reason: "a comment says //ormls:table", Certain: true},
	schema.Created:     {Ground: "created", Reason: "CALL creates it", Certain: true},
	schema.Registered:  {Ground: "registered", Reason: "CALL registers it", Certain: true},
	schema.Written:     {Ground: "written", Reason: "CALL writes it", Certain: true},
	schema.Queried:     {Ground: "queried", Reason: "it is the model of a query", Certain: true},
	schema.Related:     {Ground: "related", Reason: "the table OTHER has a relation to it", Certain: true},
	schema.NamesTable:  {Ground: "named", Reason: "it names its table"},
	schema.Based:       {Ground: "based", Reason: "it embeds OTHER"},
	schema.Tagged:      {Ground: "tagged", Reason: "its tags define one, though no call was seen to use it"},
	schema.Embedded:    {Ground: "embedded", Reason: "OTHER embeds it, and no call uses it as a model"},
	schema.Scanned:     {Ground: "scanned", Reason: "queries only read rows into it"},
	schema.Stored:      {Ground: "stored", Reason: "it is stored in a column of OTHER"},
	schema.Wraps:       {Ground: "wraps", Reason: "it wraps OTHER, and no call uses it as a model"},
	schema.Displaced:   {Ground: "displaced", Reason: "no call uses it, and OTHER has the table of that name"},
	schema.Unused:      {Ground: "unused", Reason: "the project migrates its tables, and no call migrates or uses this struct"},
	schema.Untold:      {Ground: "untold", Reason: "no call uses it as a model, and its tags define no table"},
	schema.NamedLikeNo: {Ground: "name", Reason: "no call uses it, and it or its package is named like a request, a result or a base"},
	schema.Generic:     {Ground: "generic", Reason: "it is generic, and only its instances can be tables", Certain: true},
	schema.Historic:    {Ground: "historic", Reason: "only a migration uses it, and no call creates its table"},
	schema.Excluded:    {Ground: "directive", Reason: "a comment says //ormls:no-table", Certain: true},
}

var baseStructs = map[schema.ORM]string{schema.GORM: "gorm.Model", schema.Bun: "bun.BaseModel"}

// Why explains a struct's role. It fails for an orm struct, whose declaration says what it is.
func Why(s *engine.Snapshot, model *schema.Model) (Explanation, bool) {
	verdict, ok := s.Schema.Verdict(model)
	if !ok {
		return Explanation{}, false
	}
	name := func(other *program.TypeDecl) string {
		if pkg := other.Object.Pkg(); pkg != model.Decl.Object.Pkg() {
			return pkg.Name() + "." + other.Object.Name()
		}
		return other.Object.Name()
	}
	why, call, other := explanations[verdict.Ground], "", baseStructs[model.ORM]
	if verdict.Evidence > 0 {
		evidence := s.Calls.Evidence[verdict.Evidence-1]
		call, why.At = methodOf(evidence.Use), evidence.Call
	} else if verdict.Other != nil {
		other, why.At = name(verdict.Other), verdict.Other.Name
	}
	why.Reason = strings.NewReplacer("CALL", call, "OTHER", other).Replace(why.Reason)
	if verdict.Copy {
		why.Remark = "a migration's copy of a model"
	} else if verdict.ViewOf != nil {
		why.Remark = "a view of the table that " + name(verdict.ViewOf) + " defines"
	}
	return why, true
}

// methodOf returns the method that says what a query does: Bun's begins the chain, and GORM's ends it.
func methodOf(use *calls.Use) string {
	for _, step := range use.Steps {
		if use.ORM == schema.Bun && strings.HasPrefix(step.Method, "New") {
			return step.Method
		}
	}
	if use.Run == nil {
		return "a query"
	}
	return use.Run.Method
}
