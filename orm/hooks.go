package orm

import "context"

// An Event is a moment in the life of an object. A model hears of it through a method of the same name:
//
//	func (e *Employee) BeforeInsert(ctx context.Context, s *orm.Session) error
//	func (e *Employee) AfterLoad() error
//
// An error from the method fails the flush or the query. What it changes, adds or deletes is written by the
// same flush. Its queries do not flush.
type Event uint8

// The events. The updates are those that change a column.
const (
	BeforeInsert Event = 1 << iota
	AfterInsert
	BeforeUpdate
	AfterUpdate
	BeforeDelete
	AfterDelete
	AfterLoad
)

// The methods of the events.
type (
	beforeInserter interface {
		BeforeInsert(context.Context, *Session) error
	}
	afterInserter interface {
		AfterInsert(context.Context, *Session) error
	}
	beforeUpdater interface {
		BeforeUpdate(context.Context, *Session) error
	}
	afterUpdater interface {
		AfterUpdate(context.Context, *Session) error
	}
	beforeDeleter interface {
		BeforeDelete(context.Context, *Session) error
	}
	afterDeleter interface {
		AfterDelete(context.Context, *Session) error
	}
	afterLoader interface{ AfterLoad() error }
)

// A hook is the method for an event.
type hook struct {
	name string
	has  func(object any) bool
	call func(object any, ctx context.Context, s *Session) error
}

func hookOf[I any](name string, method func(I, context.Context, *Session) error) hook {
	return hook{
		name: name,
		has:  func(object any) bool { _, ok := object.(I); return ok },
		call: func(object any, ctx context.Context, s *Session) error { return method(object.(I), ctx, s) },
	}
}

var hooks = map[Event]hook{
	BeforeInsert: hookOf("BeforeInsert", beforeInserter.BeforeInsert),
	AfterInsert:  hookOf("AfterInsert", afterInserter.AfterInsert),
	BeforeUpdate: hookOf("BeforeUpdate", beforeUpdater.BeforeUpdate),
	AfterUpdate:  hookOf("AfterUpdate", afterUpdater.AfterUpdate),
	BeforeDelete: hookOf("BeforeDelete", beforeDeleter.BeforeDelete),
	AfterDelete:  hookOf("AfterDelete", afterDeleter.AfterDelete),
	AfterLoad:    hookOf("AfterLoad", func(object afterLoader, _ context.Context, _ *Session) error { return object.AfterLoad() }),
}

// hookedEvents returns the events for which an object has a method.
func hookedEvents(object any) (events Event) {
	for event, hook := range hooks {
		if hook.has(object) {
			events |= event
		}
	}
	return events
}

type listener struct {
	events Event
	listen func(context.Context, *Session, *instance) error
}

// On has a function called at some events, joined by |, in all sessions of a DB, after the object's own method.
// M picks the objects: a pointer to a model means its descendants too, and [Model] or another interface means
// whatever satisfies it.
//
//	orm.On(orm.BeforeInsert|orm.BeforeUpdate, func(ctx context.Context, s *orm.Session, e *Employee) error { … })
func On[M any](events Event, listen func(ctx context.Context, s *Session, object M) error) Option {
	return func(db *DB) {
		db.heard |= events
		db.listeners = append(db.listeners, listener{events, func(ctx context.Context, s *Session, in *instance) error {
			for m, object := in.mapper, any(in.object); ; m, object = m.parent, m.Parent(object) {
				if wanted, ok := object.(M); ok {
					return listen(ctx, s, wanted)
				} else if m.parent == nil {
					return nil
				}
			}
		}})
	}
}

// hears reports whether a method or a listener may want one of some events of an object.
func (s *Session) hears(in *instance, events Event) bool {
	return (in.mapper.hooked|s.db.heard)&events != 0
}

// fire calls an object's method for an event, and then the listeners.
func (s *Session) fire(ctx context.Context, in *instance, event Event) (err error) {
	if in.mapper.hooked&event != 0 {
		err = hooks[event].call(in.object, ctx, s)
	}
	for _, l := range s.db.listeners {
		if err == nil && l.events&event != 0 {
			err = l.listen(ctx, s, in)
		}
	}
	if err != nil {
		return in.mapper.errorf("%s: %w", hooks[event].name, err)
	}
	return s.usable() // the hook may have swallowed a failure
}

// afterLoad tells objects that they have their columns.
func (s *Session) afterLoad(ctx context.Context, instances []*instance) error {
	for _, in := range instances {
		if s.hears(in, AfterLoad) {
			if err := s.fire(ctx, in, AfterLoad); err != nil {
				return err
			}
		}
	}
	return nil
}

// beforeHooks validates the objects that are to be written, and tells them. It reports whether any of the
// program's code ran, since that may have changed anything.
func (u *unitOfWork) beforeHooks() (ran bool, err error) {
	for _, in := range u.touched {
		if in.mapper.Validators != nil && !in.deleted {
			validated, err := u.validate(in)
			if ran = ran || validated; err != nil {
				return false, err
			}
		}
		event := BeforeUpdate
		if in.deleted {
			event = BeforeDelete
		} else if in.isNew() {
			event = BeforeInsert
		}
		if !u.hears(in, event) || u.fired[in]&event != 0 || !in.listed || in.deleted && in.isNew() || event == BeforeUpdate && len(in.changes()) == 0 {
			continue
		}
		if u.fired == nil {
			u.fired = map[*instance]Event{}
		}
		u.fired[in], ran = u.fired[in]|event, true
		if err := u.fire(u.ctx, in, event); err != nil {
			return false, err
		}
		if !in.deleted {
			delete(u.deletions, in) // the hook may have added it again
		}
	}
	return ran, nil
}

// afterHooks tells the objects that were written, and reports whether any listened.
func (u *unitOfWork) afterHooks() (ran bool, err error) {
	for _, c := range u.changes {
		event := [...]Event{update: AfterUpdate, insertion: AfterInsert, deletion: AfterDelete}[c.kind]
		if !u.hears(c.instance, event) || !c.written && !c.gone {
			continue
		}
		c.note().written, ran = c, true
		err := u.fire(u.ctx, c.instance, event)
		if c.note().written = nil; err != nil {
			return false, err
		}
	}
	return ran, nil
}
