package completion

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// A condition says when an option that its place allows has an effect.
type condition struct {
	needs    []string         // one of these options is set
	excludes []string         // none of these is
	families []sqltype.Family // the field's Go type is one of these, if it is known
}

var (
	integers     = []sqltype.Family{sqltype.Integer}
	times        = []sqltype.Family{sqltype.Temporal}
	timesOrTicks = []sqltype.Family{sqltype.Temporal, sqltype.Integer}
	collections  = []sqltype.Family{sqltype.JSON, sqltype.Bytes}

	keyOptions      = []string{"foreign_key"}
	identityOptions = []string{"identity", "identity_always", "identity_start", "identity_increment"}
	unwritten       = []string{"computed", "identity_always", "system", "expr", "synonym"}
	polymorphic     = []string{"polymorphic", "polymorphicType", "polymorphicId"}
)

// conditions are by ORM and option. They hold on columns and relationships, and not on the blank
// fields that declare a constraint, which is a key by itself.
var conditions = map[schema.ORM]map[string]condition{
	schema.Mapped: {
		"on_delete":          {needs: keyOptions},
		"on_update":          {needs: keyOptions},
		"deferrable":         {needs: keyOptions},
		"initially":          {needs: keyOptions},
		"persisted":          {needs: []string{"computed"}},
		"computed":           {excludes: append([]string{"server_default"}, identityOptions...)},
		"server_default":     {excludes: append([]string{"computed"}, identityOptions...)},
		"default":            {excludes: unwritten},
		"onupdate":           {excludes: unwritten},
		"fetched":            {excludes: unwritten},
		"autoincrement":      {families: integers, excludes: []string{"computed"}},
		"identity":           {families: integers, excludes: []string{"computed", "server_default"}},
		"identity_always":    {families: integers, excludes: []string{"computed", "server_default"}},
		"identity_start":     {families: integers, excludes: []string{"computed", "server_default"}},
		"identity_increment": {families: integers, excludes: []string{"computed", "server_default"}},
		"nullable":           {excludes: []string{"primary_key"}},
		"secondaryjoin":      {needs: []string{"secondary"}},
		"remote_side":        {excludes: []string{"secondary"}},
		"cascade":            {excludes: []string{"viewonly"}},
		"passive_deletes":    {excludes: []string{"viewonly"}},
		"post_update":        {excludes: []string{"viewonly", "secondary"}},
	},
	schema.GORM: {
		"autoIncrement":          {families: integers},
		"autoIncrementIncrement": {families: integers},
		"autoCreateTime":         {families: timesOrTicks},
		"autoUpdateTime":         {families: timesOrTicks},
		"softDelete":             {families: integers},
		"zeroValue":              {families: times},
		"precision":              {families: []sqltype.Family{sqltype.Float, sqltype.Decimal, sqltype.Temporal}},
		"scale":                  {families: []sqltype.Family{sqltype.Float, sqltype.Decimal}},
		"size":                   {families: []sqltype.Family{sqltype.Text, sqltype.Bytes, sqltype.Integer, sqltype.Float, sqltype.JSON, sqltype.UUID}},
		"joinForeignKey":         {needs: []string{"many2many"}},
		"joinReferences":         {needs: []string{"many2many"}},
		"many2many":              {excludes: polymorphic},
		"polymorphic":            {excludes: []string{"many2many"}},
		"polymorphicType":        {excludes: []string{"many2many"}},
		"polymorphicId":          {excludes: []string{"many2many"}},
		"polymorphicValue":       {needs: polymorphic},
		"belongsTo":              {excludes: append([]string{"many2many"}, polymorphic...)},
	},
	schema.Bun: {
		"autoincrement":   {families: integers},
		"identity":        {families: integers},
		"soft_delete":     {families: timesOrTicks},
		"array":           {families: collections},
		"hstore":          {families: collections},
		"multirange":      {families: collections},
		"json_use_number": {families: collections},
		"rel":             {excludes: []string{"m2m"}},
		"m2m":             {excludes: []string{"rel", "polymorphic"}},
		"join":            {needs: []string{"rel", "m2m"}},
		"join_on":         {needs: []string{"rel", "m2m"}},
		"polymorphic":     {needs: []string{"rel"}},
		"on_delete":       {needs: []string{"rel"}},
		"on_update":       {needs: []string{"rel"}},
	},
}

// isPointless reports whether an option that the table allows makes no sense on this field, or beside the others.
func (s *site) isPointless(spec *tag.Spec, places tag.Place) bool {
	if c, ok := conditions[s.orm][spec.Name]; ok && places&(tag.OnColumn|tag.OnRelationship) != 0 && !s.meets(c) {
		return true
	}
	single := !s.typeName.collection && s.target != nil
	switch spec.Name {
	case "-": // GORM's takes a value, and so goes with other options
		return spec.Value == tag.NoValue && (len(s.set) > 0 || places&(tag.OnModel|tag.OnColumn|tag.OnRelationship|tag.OnEmbedded) == 0)
	case "rel":
		return places&tag.OnRelationship == 0
	case "m2m", "many2many":
		return places&tag.OnRelationship == 0 || single
	case "order_by":
		return places == tag.OnRelationship && single
	case "map_key":
		return places == tag.OnRelationship && (single || s.known != nil && s.known.Relationship != nil && !isMap(s.known.Type))
	case "belongsTo":
		return s.typeName.collection
	case "polymorphic":
		return s.orm == schema.Bun && s.set["rel"] != "has-many"
	case "on_delete", "on_update": // Bun makes a key only for belongs-to and has-one
		return s.orm == schema.Bun && s.typeName.collection
	case "embed", "embedded":
		return places&tag.OnEmbedded == 0
	case "extend":
		return s.name != ""
	}
	return false
}

func isMap(t types.Type) bool {
	_, ok := t.Underlying().(*types.Map)
	return ok
}

func (s *site) meets(c condition) bool {
	if family := s.family(); c.families != nil && family != sqltype.Other && !slices.Contains(c.families, family) && !s.hasAny("type", "serializer") {
		return false
	}
	return !s.hasAny(c.excludes...) && (c.needs == nil || s.hasAny(c.needs...) || s.takesOptionsFromTemplate())
}

// takesOptionsFromTemplate reports whether the field's type may set options that its tag does not show.
func (s *site) takesOptionsFromTemplate() bool {
	return s.target != nil && s.target.Role == schema.RoleTemplate
}
