package lsp

import (
	"context"
	"errors"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/gramls/gramls/internal/workspace"
)

// A handler answers one method.
type handler func(ctx context.Context, params []byte) (any, error)

// inOrder makes a handler that holds up later messages until it returns.
func inOrder[P, R any](handle func(context.Context, *P) (R, error)) handler {
	return func(ctx context.Context, raw []byte) (any, error) {
		var params P
		if err := protocol.Unmarshal(raw, &params); err != nil {
			return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "bad parameters: %v", err)
		}
		return handle(ctx, &params)
	}
}

func notification[P any](handle func(*P) error) handler {
	return inOrder(func(_ context.Context, params *P) (any, error) { return nil, handle(params) })
}

// concurrent makes a handler that takes its snapshot in wire order, then lets later messages pass.
func concurrent[P, R any](s *server, handle func(context.Context, *workspace.Snapshot, *P) (R, error)) handler {
	return inOrder(func(ctx context.Context, params *P) (R, error) {
		snapshot := s.workspace.Snapshot()
		jsonrpc2.Async(ctx)
		result, err := handle(ctx, snapshot, params)
		if errors.Is(err, context.Canceled) {
			err = protocol.ErrRequestCancelled
		}
		return result, err
	})
}
