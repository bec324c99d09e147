package external

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/gramls/gramls/analysis"
)

const (
	// The rest after a failure doubles, until a process has lasted for longestRest.
	firstRest, longestRest = 500 * time.Millisecond, time.Minute
	// startFactor is how many timeouts a program may take to start, as it may load a model.
	startFactor = 3
)

var errResting = errors.New("the plugin is resting after a failure")

// A supervisor starts a program when it is needed, and again after it fails.
// It sends one request at a time, so a timeout measures the program's own work.
type supervisor struct {
	analysis.Program
	life    context.Context
	methods atomic.Pointer[[]string] // nil until the program has said

	turn    chan struct{} // holding its one slot guards the rest
	child   *child
	rest    time.Duration
	restEnd time.Time
}

func supervise(life context.Context, p analysis.Program) *supervisor {
	s := &supervisor{Program: p, life: life, turn: make(chan struct{}, 1)}
	context.AfterFunc(life, func() {
		s.turn <- struct{}{}
		defer func() { <-s.turn }()
		if s.child != nil {
			s.child.stop()
		}
	})
	return s
}

func (s *supervisor) lacks(method string) bool {
	known := s.methods.Load()
	return known != nil && !slices.Contains(*known, method)
}

// ask makes a request, described for the user by what. It returns as soon as ctx
// ends, but the request goes on, so a hang is noticed however fast the user types.
func ask[W, R any](ctx context.Context, s *supervisor, method, what string, params any, convert func(W) (R, error)) (none R, _ error) {
	if s.lacks(method) {
		return none, nil
	}
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return none, ctx.Err()
	}
	var result R
	done := make(chan error, 1)
	go func() {
		defer func() { <-s.turn }()
		err := s.ready()
		if err != nil || s.lacks(method) {
			done <- err
			return
		}
		var wire W
		if err = s.child.call(s.life, s.Timeout, method, params, &wire); err == nil {
			if result, err = convert(wire); err != nil {
				err = fmt.Errorf("its answer is wrong: %w", err)
			}
		}
		if err != nil {
			err = s.fail(fmt.Errorf("asked to %s, %w", what, err))
		}
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// ready starts the program, unless it is running or resting.
func (s *supervisor) ready() (err error) {
	switch {
	case s.life.Err() != nil:
		return s.life.Err()
	case s.child != nil:
		return nil
	case time.Now().Before(s.restEnd):
		return errResting
	}
	if s.child, err = start(s.Program); err != nil {
		return s.fail(fmt.Errorf("it cannot be started: %w", err))
	}
	var reply greeting
	if err := s.child.call(s.life, startFactor*s.Timeout, "initialize", greeting{protocolVersion, methods}, &reply); err != nil {
		return s.fail(fmt.Errorf("on starting, %w", err))
	}
	if reply.Protocol != protocolVersion {
		return s.fail(fmt.Errorf("it speaks protocol %d, and this gramls speaks %d", reply.Protocol, protocolVersion))
	}
	s.methods.Store(&reply.Methods)
	return nil
}

// fail ends the process, whose next output could not be trusted, and starts a rest.
func (s *supervisor) fail(err error) error {
	if s.child != nil {
		if s.child.stop(); time.Since(s.child.started) > longestRest+startFactor*s.Timeout {
			s.rest = 0
		}
		s.child = nil
	}
	s.rest = min(max(2*s.rest, firstRest), longestRest)
	s.restEnd = time.Now().Add(s.rest)
	if s.life.Err() == nil {
		s.Failed(err, s.rest)
	}
	return err
}
