package loader

import (
	"cmp"
	"go/token"
	"slices"
	"strings"
)

// A pkg is the files of a directory that have one package clause.
type pkg struct {
	path, name string
	dir        *directory
	files      []*file

	indexed    bool
	byName     map[string]*decl
	methods    map[string][]*decl // by receiver type
	labelUsers map[string][]*decl // see constantsOf
}

// packagesOf groups a directory's files. The first package is the one that an import gets.
func packagesOf(d *directory) []*pkg {
	if d.packages != nil {
		return d.packages
	}
	main := &pkg{path: d.importPath, name: mainName(d), dir: d}
	d.packages = []*pkg{main}
	for _, f := range d.files {
		name := cmp.Or(f.pkgName, main.name)
		i := slices.IndexFunc(d.packages, func(p *pkg) bool { return p.name == name })
		if i < 0 {
			suffix := "_" + strings.TrimPrefix(name, main.name+"_")
			i, d.packages = len(d.packages), append(d.packages, &pkg{path: d.importPath + suffix, name: name, dir: d})
		}
		d.packages[i].files = append(d.packages[i].files, f)
	}
	return d.packages
}

// mainName returns the package name that most files have.
func mainName(d *directory) string {
	best, votes := "", map[string]int{}
	for _, f := range d.files {
		if name := f.pkgName; name != "" && !f.ours {
			if f.test {
				name = strings.TrimSuffix(name, "_test")
			}
			if votes[name]++; votes[name] > votes[best] {
				best = name
			}
		}
	}
	return cmp.Or(best, importSpec{path: d.importPath}.likelyName(), "main")
}

// index requires an opened directory.
func (p *pkg) index() {
	if p.indexed {
		return
	}
	p.indexed, p.byName, p.methods = true, map[string]*decl{}, map[string][]*decl{}
	for _, f := range p.files {
		for _, d := range f.decls {
			if d.receiver != "" && len(d.names) == 1 {
				p.methods[d.receiver] = append(p.methods[d.receiver], d)
				continue
			}
			for _, name := range d.names {
				if earlier := p.byName[name]; (earlier == nil || earlier.file.ours) && d.kind != token.ILLEGAL {
					p.byName[name] = d
				}
			}
		}
	}
	p.adoptMethodsOfAliases()
}

// adoptMethodsOfAliases gives each type the methods that are declared on another name for it.
func (p *pkg) adoptMethodsOfAliases() {
	const longestChain = 8
	var aliases []string
	for receiver := range p.methods {
		if d := p.byName[receiver]; d != nil && d.kind == token.TYPE && strings.Contains(d.chunk.Text, "=") {
			aliases = append(aliases, receiver)
		}
	}
	slices.Sort(aliases)
	for _, alias := range aliases {
		name := alias
		for range longestChain { // they may form a cycle
			d := p.byName[name]
			if d == nil || aliasedName(d.chunk.Text, name) == "" {
				break
			}
			name = aliasedName(d.chunk.Text, name)
		}
		if name != alias {
			p.methods[name] = append(p.methods[name], p.methods[alias]...)
		}
	}
}

func mayGiveLabels(d *decl) bool {
	return d.kind == token.CONST || d.kind == token.TYPE && strings.Contains(d.chunk.Text, "=") && !strings.Contains(d.chunk.Text, "{")
}

// constantsOf returns the constant declarations that may be of a type: those that name it, an
// alias of it, or another such constant.
func (p *pkg) constantsOf(typeName string) []*decl {
	if p.labelUsers == nil {
		p.labelUsers = map[string][]*decl{}
		for _, f := range p.files {
			for _, d := range f.decls {
				if !mayGiveLabels(d) {
					continue
				}
				for _, word := range wordsOf(d.chunk.Text) {
					if users := p.labelUsers[word]; len(users) == 0 || users[len(users)-1] != d {
						p.labelUsers[word] = append(users, d)
					}
				}
			}
		}
	}
	var found []*decl
	seen := map[*decl]bool{}
	for names := []string{typeName}; len(names) > 0; names = names[1:] {
		for _, d := range p.labelUsers[names[0]] {
			if !seen[d] && names[0] != "_" {
				seen[d], found, names = true, append(found, d), append(names, d.names...)
			}
		}
	}
	return found
}
