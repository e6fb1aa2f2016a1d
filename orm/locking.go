package orm

import "slices"

// A LockOption says what a query does about a row that another transaction has locked. Without one it waits.
type LockOption uint8

// The options of a lock.
const (
	NoWait     LockOption = iota + 1 // it fails
	SkipLocked                       // it leaves the row out
)

// A lock is what a query asks for its rows. The zero lock is none.
type lock struct {
	wanted, shared bool
	option         LockOption
}

// ForUpdate locks the objects' rows against writes and other locks until the transaction ends. Objects that the session
// has already get the values of the locked rows. SQLite has no row locks, and only does the latter.
func (q Selection[M]) ForUpdate(option ...LockOption) Selection[M] {
	q.lock = newLock(false, option)
	return q
}

// ForShare is ForUpdate, but lets other transactions take the same lock.
func (q Selection[M]) ForShare(option ...LockOption) Selection[M] {
	q.lock = newLock(true, option)
	return q
}

func newLock(shared bool, options []LockOption) lock {
	l := lock{wanted: true, shared: shared}
	if len(options) > 0 {
		l.option = options[len(options)-1]
	}
	return l
}

// lockSource writes the lock of a query, unless some database could not take it on just the rows that it returns.
func (st *statement) lockSource(from source) *statement {
	switch m := from.root.mapper; {
	case !from.lock.wanted:
	case from.root.union != nil:
		st.fail(m.errorf("the rows of a concrete hierarchy cannot be locked through its union; query each concrete model"))
	case from.repeats:
		st.fail(m.errorf("a query that locks rows can Join only many-to-one relationships; use Any or Has"))
	}
	return st.lock(from.lock, from.root)
}

// lock writes the clause that locks the rows of an occurrence's model.
func (st *statement) lock(l lock, o *occurrence) *statement {
	switch {
	case !l.wanted || st.dialect == SQLite:
		return st
	case !l.shared:
		st.write(" FOR UPDATE")
	case st.dialect == MySQL: // each of the two reads only its own comment
		st.write(" /*!80001 FOR SHARE */ /*M! LOCK IN SHARE MODE */")
	default:
		st.write(" FOR SHARE")
	}
	if st.dialect == PostgreSQL { // it cannot lock the far side of an outer join
		for i, alias := range st.tablesOf(&occurrence{mapper: o.mapper, aliases: slices.Clip(o.aliases)}) {
			st.when(i == 0, " OF ").comma(i).name(alias)
		}
	}
	return st.when(l.option == NoWait, " NOWAIT").when(l.option == SkipLocked, " SKIP LOCKED")
}
