package orm

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A Session holds objects, one for each row, and writes their changes in one transaction at a time.
// It belongs to one goroutine.
//
// When a flush or a statement fails, the session rolls back at once, and then returns that error until
// [Session.Rollback] is called.
type Session struct {
	db *DB
	transaction
	instances  []*instance // in the order in which they came; some may have left since
	identities map[*mapper]*identityMap
	holes      bool         // some have
	given      []givenValue // to the transaction's new objects, in order
	problem    error        // of Add or Delete; the next flush reports it
	failure    error
	flushing   bool
	closed     bool
}

// Add puts objects into the session, with those that their relationships cascade to. The next flush inserts
// the new ones. It also reports an object that cannot be added: a copy, or one of another open session.
func (s *Session) Add(objects ...Model) {
	for _, object := range objects {
		in, err := instanceOf(object)
		if err == nil {
			in.deleted, in.borrowed = false, false
			for i := 0; in.isNew() && in.notes != nil && i < len(in.links); i++ {
				in.links[i].orphan = false
			}
			err = s.cascadeAdd(in)
		}
		s.complain(err)
	}
}

// Delete has the next flush delete objects, with those that their relationships cascade to. An object that was
// added and not yet flushed just leaves the session.
func (s *Session) Delete(objects ...Model) {
	for _, object := range objects {
		in, err := instanceOf(object)
		switch {
		case err != nil:
		case in.gone:
		case in.isNew() && !in.attached():
			err = in.mapper.errorf("the object was never saved or loaded, so it has no row to delete; load it first")
		default:
			if err = s.attach(in); err == nil {
				in.deleted = true
			}
		}
		s.complain(err)
	}
}

func (s *Session) complain(err error) {
	if s.problem == nil {
		s.problem = err
	}
}

// attach puts one object into the session.
func (s *Session) attach(in *instance) error {
	switch {
	case s.closed:
		return errClosed
	case in.gone:
		return in.mapper.errorf("the object's row was deleted; build a new object")
	case in.attached() && in.session == s:
		return nil
	case in.attached():
		return in.mapper.errorf("the object belongs to another session; load it in this one, or close the other first")
	case in.isNew():
	case in.session.db.pool != s.db.pool:
		return in.mapper.errorf("the object was loaded by a session of another database; build a new object")
	case s.identityMap(in.mapper).get(in.key()) != nil:
		return in.mapper.errorf("the object comes from another session, and this one has its own object for that row; use that")
	default:
		s.remember(in)
	}
	if in.session == s {
		s.compact() // it may have left since the last flush
	}
	in.session, in.listed = s, true
	s.instances = append(s.instances, in)
	return nil
}

// expunge takes an object out of the session.
func (s *Session) expunge(in *instance) {
	s.forget(in)
	in.listed, in.deleted = false, false
	if last := len(s.instances) - 1; last >= 0 && s.instances[last] == in && !s.flushing {
		s.instances[last], s.instances = nil, s.instances[:last]
	} else {
		s.holes = true
	}
}

// compact drops the objects that have left from the list.
func (s *Session) compact() {
	if s.holes {
		s.instances = slices.DeleteFunc(s.instances, func(in *instance) bool { return !s.holds(in) })
		s.holes = false
	}
}

func (s *Session) holds(in *instance) bool { return in.listed && in.session == s }

// cascadeAdd attaches an object and whatever its save-update relationships reach.
func (s *Session) cascadeAdd(first *instance) error {
	if err := s.attach(first); err != nil {
		return err
	}
	for queue := []*instance{first}; len(queue) > 0; queue = queue[1:] {
		for i := range queue[0].related {
			if !queue[0].mapper.relationships[i].is(mapping.SaveUpdate) {
				continue
			}
			for member := range queue[0].related[i].all {
				if s.holds(member) || member.gone {
					continue
				}
				if err := s.attach(member); err != nil {
					return err
				}
				queue = append(queue, member)
			}
		}
	}
	return nil
}

// usable fails when the session can do no work.
func (s *Session) usable() error {
	switch {
	case s == nil:
		return errors.New("orm: the session is nil")
	case s.closed:
		return errClosed
	case s.failure != nil:
		return fmt.Errorf("orm: the transaction was rolled back, so call Rollback before going on; the cause: %w", s.failure)
	}
	return nil
}

// Flush writes the session's changes, without committing them. A query does that by itself.
func (s *Session) Flush(ctx context.Context) error {
	if err := s.usable(); err != nil || s.flushing {
		return err
	}
	s.flushing = true
	err := errPanicked
	defer func() {
		if s.flushing = false; err != nil {
			_ = s.fail(err)
		}
	}()
	err = s.flush(ctx)
	return err
}

var (
	errPanicked = errors.New("a flush panicked")
	errFlushing = errors.New("orm: a hook cannot commit, roll back or close its session; return an error instead")
)

// Commit flushes and commits. The objects keep their values, and the session can go on to another transaction.
func (s *Session) Commit(ctx context.Context) error {
	if s.flushing {
		return errFlushing
	}
	if err := s.Flush(ctx); err != nil {
		return err
	}
	if err := s.checkAllLinked(); err != nil {
		return s.fail(err)
	}
	err := ctx.Err()
	if err == nil {
		err = s.end(ctx, true)
	}
	if err != nil {
		return s.fail(fmt.Errorf("orm: commit: %w", withCause(ctx, err)))
	}
	s.keepChanges()
	return nil
}

// Rollback undoes the transaction. Objects go back to what was last committed; new ones leave the session and
// lose the keys that they were given.
func (s *Session) Rollback() error {
	switch {
	case s.flushing:
		return errFlushing
	case s.closed:
		return nil
	}
	return s.rollback()
}

func (s *Session) rollback() error {
	err := s.end(context.Background(), false)
	s.undoChanges()
	s.failure, s.problem = nil, nil
	if err != nil {
		return fmt.Errorf("orm: roll back: %w", err)
	}
	return nil
}

// fail rolls back, and has the session refuse work until the program has called Rollback.
func (s *Session) fail(err error) error {
	if s.failure == nil {
		_ = s.rollback() // a connection that cannot roll back is closed, which does the same
		s.failure = err
	}
	return err
}

// Close rolls back what is not committed, and frees the connection. The objects can still be read, and can be
// added to another session.
func (s *Session) Close() error {
	if s.flushing {
		return errFlushing
	}
	var err error
	if !s.closed && !s.isClean() {
		err = s.rollback()
	}
	s.closed, s.instances, s.identities, s.given = true, nil, nil, nil
	return err
}

// isClean reports whether a rollback would have no transaction to end and no object to send away.
func (s *Session) isClean() bool {
	return (s.tx == nil || s.joined) && !s.wrote &&
		!slices.ContainsFunc(s.instances, func(in *instance) bool { return in.isNew() || in.deleted })
}

// Refresh reads objects from the database again, and so drops the changes to their columns that are not yet
// flushed. Relationships that were loaded are loaded again.
func (s *Session) Refresh(ctx context.Context, objects ...Model) error {
	if err := s.usable(); err != nil {
		return err
	}
	instances := make([]*instance, len(objects))
	for i, object := range objects {
		in, err := instanceOf(object)
		if err != nil {
			return err
		}
		if !s.holds(in) {
			return in.mapper.errorf("the object is not in this session, so it cannot be refreshed; add it or load it")
		}
		if instances[i] = in; !in.isNew() {
			in.discardChanges(in.fields(nil))
		}
	}
	if err := s.Flush(ctx); err != nil {
		return err
	}
	if err := s.refresh(ctx, instances); err != nil {
		return err
	}
	return s.afterLoad(ctx, instances)
}
