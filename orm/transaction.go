package orm

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"strconv"
	"sync/atomic"
)

// A transaction is a session's hold on the database.
type transaction struct {
	conn      *sql.Conn
	tx        *sql.Tx
	cancel    context.CancelFunc // of the transaction's own context, which outlives that of any one call
	joined    bool               // tx is the caller's
	savepoint string             // in a joined transaction, since the first write
	wrote     bool
	reading   bool // the rows of a query are open
}

var savepoints atomic.Int64

// withCause makes an error that a driver returned for an ended context match that context's error.
func withCause(ctx context.Context, err error) error {
	if cause := ctx.Err(); cause != nil && !errors.Is(err, cause) {
		return fmt.Errorf("%w (%w)", err, cause)
	}
	return err
}

func (s *Session) begin(ctx context.Context) error {
	if s.tx != nil {
		return nil
	}
	// Like database/sql, try again on a pooled connection that turns out to be dead.
	err := s.beginOnce(ctx)
	for tries := 0; errors.Is(err, driver.ErrBadConn) && tries <= s.db.pool.Stats().Idle+1; tries++ {
		err = s.beginOnce(ctx)
	}
	if err != nil {
		return fmt.Errorf("orm: begin a transaction: %w", withCause(ctx, err))
	}
	return nil
}

func (s *Session) beginOnce(ctx context.Context) error {
	conn, err := s.db.pool.Conn(ctx)
	if err != nil {
		return err
	}
	own, cancel := context.WithoutCancel(ctx), context.CancelFunc(func() {})
	if ctx.Done() != nil {
		own, cancel = context.WithCancel(own)
		defer context.AfterFunc(ctx, cancel)()
	}
	tx, err := conn.BeginTx(own, nil)
	if err != nil {
		cancel()
		_ = conn.Close()
		return err
	}
	s.conn, s.tx, s.cancel = conn, tx, cancel
	return nil
}

// end commits or rolls back, and lets go of the connection.
func (s *Session) end(ctx context.Context, commit bool) (err error) {
	t := s.transaction
	s.transaction = transaction{}
	switch {
	case t.joined:
		s.tx, s.joined = t.tx, true
		if t.savepoint == "" {
			return nil
		}
		if !commit {
			_, err = t.tx.Exec("ROLLBACK TO SAVEPOINT " + t.savepoint)
		}
		if err == nil {
			_, err = t.tx.Exec("RELEASE SAVEPOINT " + t.savepoint)
		}
	case t.tx == nil:
		return nil
	case commit:
		stop := context.AfterFunc(ctx, t.cancel)
		err = t.tx.Commit()
		stop()
		if err != nil && s.db.dialect == SQLite {
			_, _ = t.conn.ExecContext(context.Background(), "ROLLBACK") // SQLite stays in a transaction whose COMMIT failed
		}
	default:
		err = t.tx.Rollback()
	}
	if t.conn != nil {
		_ = t.conn.Close() // it fails only when the connection is gone already
		t.cancel()
	}
	if !commit && errors.Is(err, sql.ErrTxDone) {
		return nil
	}
	return err
}

// ready makes sure that a statement can be sent.
func (s *Session) ready(ctx context.Context, st *statement) error {
	switch {
	case st.err != nil:
		return st.err
	case s.reading:
		return errors.New("orm: the session is reading the rows of a query, and its connection can do nothing else; " +
			"use All, or another session")
	}
	return s.begin(ctx)
}

// beforeWrite readies the transaction for a statement that changes rows.
func (s *Session) beforeWrite(ctx context.Context) error {
	if s.joined && s.savepoint == "" {
		name := "orm_" + strconv.FormatInt(savepoints.Add(1), 10)
		if _, err := s.tx.ExecContext(ctx, "SAVEPOINT "+name); err != nil {
			return fmt.Errorf("orm: set a savepoint: %w", withCause(ctx, err))
		}
		s.savepoint = name
	}
	s.wrote = true
	return nil
}

// exec runs a statement that changes rows. A failure ends the transaction.
func (s *Session) exec(ctx context.Context, st *statement) (sql.Result, error) {
	if err := s.ready(ctx, st); err != nil {
		return nil, err
	}
	if err := s.beforeWrite(ctx); err != nil {
		return nil, s.fail(err)
	}
	result, err := s.db.exec(ctx, s.tx, st.String(), st.arguments...)
	if err != nil {
		return nil, s.fail(st.wrap(withCause(ctx, err)))
	}
	return result, nil
}

// errStop, from the function that takes a query's rows, ends the query without an error.
var errStop = errors.New("stop")

// query runs a statement and passes on each row, in a slice that the next row overwrites. When the
// database fails, the transaction ends, since PostgreSQL and sometimes MySQL have ended it already.
func (s *Session) query(ctx context.Context, st *statement, each func(row []any) error) error {
	if err := ctx.Err(); err != nil {
		return st.wrap(err)
	}
	if err := s.ready(ctx, st); err != nil {
		return err
	}
	text, start := st.String(), s.db.now()
	refusal, failure := s.readRows(ctx, text, st, each)
	s.db.report(ctx, Statement{SQL: text, Arguments: st.arguments, Err: failure}, start)
	switch {
	case failure != nil:
		return s.fail(st.wrap(withCause(ctx, failure)))
	case errors.Is(refusal, errStop):
		return nil
	}
	return refusal
}

func (s *Session) readRows(ctx context.Context, text string, st *statement, each func([]any) error) (refusal, failure error) {
	rows, err := s.tx.QueryContext(ctx, text, st.arguments...)
	if err != nil {
		return nil, err
	}
	s.reading = true
	defer func() { s.reading = false }()
	defer rows.Close()
	names, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	if st.labels != nil {
		if refusal = st.labels(names); refusal != nil {
			return refusal, rows.Close()
		}
	}
	cells := make([]any, 2*len(names))
	row, targets := cells[:len(names)], cells[len(names):]
	for i := range row {
		targets[i] = &row[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		if refusal = each(row); refusal != nil {
			return refusal, rows.Close()
		}
	}
	return nil, rows.Err()
}
