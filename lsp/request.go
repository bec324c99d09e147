package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/gramls/gramls/internal/workspace"
	"github.com/gramls/gramls/source"
)

// requestedActions returns the fixes at an offset that belong to no diagnostic.
func (s *server) requestedActions(ctx context.Context, snapshot *workspace.Snapshot, f *source.File, offset int) ([]protocol.CodeAction, error) {
	fixes, err := snapshot.FixesAt(ctx, f, offset)
	var actions []protocol.CodeAction
	for _, fix := range fixes {
		files := fix.Edits()
		action := quickFix(fix, s.workspaceEdit(snapshot, files))
		for _, file := range files {
			if file.Create && s.client.createsFiles {
				create := &protocol.CreateFile{Kind: "create", URI: s.names.uri(file.File.Path), Options: &protocol.CreateFileOptions{IgnoreIfExists: new(true)}}
				action.Edit.DocumentChanges = slices.Insert(action.Edit.DocumentChanges, 0, protocol.DocumentChange(create))
			} else if file.Create {
				action.Edit = nil
			}
		}
		if action.Edit != nil {
			actions = append(actions, action)
		}
	}
	return actions, err
}
