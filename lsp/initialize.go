package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"
)

// client holds what the editor said it can do.
type client struct {
	encoding
	versionedEdits bool
	markdown       bool // in hovers
	progress       bool
}

func (s *server) initialize(_ context.Context, params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	s.client = clientOf(&params.Capabilities)
	s.setPhase(serving)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "gramls", Version: protocol.NewOptional(s.version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: protocol.PositionEncodingKind(s.client.encoding),
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: protocol.Boolean(true),
			},
			HoverProvider:      protocol.Boolean(true),
			CompletionProvider: &protocol.CompletionOptions{TriggerCharacters: []string{" "}},
			CodeActionProvider: &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}},
		},
	}, nil
}

func clientOf(can *protocol.ClientCapabilities) client {
	c := client{encoding: utf16Units}
	if can.General != nil {
		for _, offered := range can.General.PositionEncodings {
			if e := encoding(offered); e == utf8Units || e == utf16Units || e == utf32Units {
				c.encoding = e
				break
			}
		}
	}
	if w := can.Workspace; w != nil && w.WorkspaceEdit != nil {
		c.versionedEdits = isSet(w.WorkspaceEdit.DocumentChanges)
	}
	if t := can.TextDocument; t != nil && t.Hover != nil {
		c.markdown = slices.Contains(t.Hover.ContentFormat, protocol.MarkupKindMarkdown)
	}
	c.progress = can.Window != nil && isSet(can.Window.WorkDoneProgress)
	return c
}

func isSet(flag *bool) bool { return flag != nil && *flag }
