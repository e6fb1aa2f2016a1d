package lsp

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"
)

const (
	// typingPause keeps a half-typed import from raising a message with every key.
	typingPause = 2 * time.Second

	maxNoticesShown = 3
)

// sayNotices shows what keeps the server from its work, once for as long as it stands.
func (s *server) sayNotices() {
	standing := slices.Clone(s.settings.mistakes)
	if s.tree.notice != "" {
		standing = append(standing, s.tree.notice)
	}
	for _, p := range s.projects {
		standing = append(standing, p.notices()...)
	}
	var fresh []string
	said := map[string]bool{}
	for _, notice := range standing {
		if !s.said[notice] && !said[notice] {
			fresh = append(fresh, notice)
		}
		said[notice] = true
	}
	s.said = said
	if len(fresh) > maxNoticesShown {
		rest := fresh[maxNoticesShown:]
		s.logf(protocol.MessageTypeWarning, "%s", strings.Join(rest, "\n"))
		fresh = append(fresh[:maxNoticesShown], fmt.Sprintf("the server's log has %d more", len(rest)))
	}
	if len(fresh) > 0 {
		s.say(protocol.MessageTypeWarning, strings.Join(fresh, "\n"))
	}
}

func (s *server) sayNoticesLater() {
	if s.quiet != nil {
		s.quiet.Reset(typingPause)
		return
	}
	s.quiet = time.AfterFunc(typingPause, func() { s.locked(s.sayNotices) })
}

// dropNotices stops the timer, which would keep an ended session in memory.
func (s *server) dropNotices() {
	if s.quiet != nil {
		s.quiet.Stop()
	}
}

func (p *project) notices() []string {
	snapshot := p.result.snapshot
	if p.result.err != nil {
		return []string{fmt.Sprintf("cannot analyse %s: %v", p.root, p.result.err)}
	}
	if snapshot == nil {
		return nil
	}
	notices := slices.Clip(snapshot.Notices)
	if snapshot.ConfigError != nil {
		return append(notices, fmt.Sprintf("the configuration is not used: %v", snapshot.ConfigError))
	}
	return notices
}

// showProgress reports the first load of some projects as one piece of work.
func (s *server) showProgress(started []*project) {
	started = slices.DeleteFunc(started, func(p *project) bool { return p.single })
	if !s.client.progress || len(started) == 0 {
		return
	}
	s.tokens++
	token := protocol.String(fmt.Sprintf("ormls/load/%d", s.tokens))
	report := func(value any) {
		s.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: encode(value)})
	}
	s.spawn("showing progress", func() {
		if s.call(protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}, nil) != nil {
			return
		}
		report(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "ormls", Message: new("Loading models")})
		for i, p := range started {
			if i > 0 {
				report(&protocol.WorkDoneProgressReport{Kind: "report", Message: new(fmt.Sprintf("Loading models: module %d of %d", i+1, len(started)))})
			}
			for loading := true; loading; {
				select {
				case message := <-p.news:
					report(&protocol.WorkDoneProgressReport{Kind: "report", Message: &message})
				case <-p.loaded:
					loading = false
				case <-p.ctx.Done():
					loading = false
				}
			}
		}
		report(&protocol.WorkDoneProgressEnd{Kind: "end", Message: new("Loaded models")})
	})
}
