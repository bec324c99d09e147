package lsp

import (
	"context"
	"errors"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/internal/workspace"
	"github.com/gramls/gramls/source"
)

func (s *server) location(p workspace.Place) protocol.Location {
	return protocol.Location{URI: s.names.uri(p.File.Path), Range: s.client.rangeOf(p.File, p.Span)}
}

func (s *server) subjectAt(ctx context.Context, snapshot *workspace.Snapshot, at protocol.TextDocumentPositionParams) (*workspace.Subject, *source.File, error) {
	f, offset := s.locate(snapshot, at)
	if f == nil {
		return nil, nil, nil
	}
	subject, err := snapshot.SubjectAt(ctx, f, offset)
	return subject, f, err
}

func (s *server) definition(ctx context.Context, snapshot *workspace.Snapshot, params *protocol.DefinitionParams) ([]protocol.Location, error) {
	found := []protocol.Location{}
	subject, _, err := s.subjectAt(ctx, snapshot, params.TextDocumentPositionParams)
	if subject == nil {
		return found, err
	}
	for _, r := range subject.In(subject.Grammar()) {
		if r.Defines {
			found = append(found, s.location(r.Place))
		}
	}
	return found, nil
}

func (s *server) references(ctx context.Context, snapshot *workspace.Snapshot, params *protocol.ReferenceParams) ([]protocol.Location, error) {
	found := []protocol.Location{}
	subject, _, err := s.subjectAt(ctx, snapshot, params.TextDocumentPositionParams)
	if subject == nil {
		return found, err
	}
	for _, f := range append([]*source.File{subject.Grammar()}, snapshot.SentenceFiles(subject.Grammar().Path)...) {
		for _, r := range subject.In(f) {
			if !r.Defines || params.Context.IncludeDeclaration {
				found = append(found, s.location(r.Place))
			}
		}
	}
	return found, nil
}

func (s *server) highlight(ctx context.Context, snapshot *workspace.Snapshot, params *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	found := []protocol.DocumentHighlight{}
	subject, f, err := s.subjectAt(ctx, snapshot, params.TextDocumentPositionParams)
	if subject == nil {
		return found, err
	}
	for _, r := range subject.In(f) {
		kind := protocol.DocumentHighlightKindRead
		if r.Defines {
			kind = protocol.DocumentHighlightKindWrite
		}
		found = append(found, protocol.DocumentHighlight{Range: s.client.rangeOf(f, r.Span), Kind: kind})
	}
	return found, nil
}

func (s *server) prepareRename(ctx context.Context, snapshot *workspace.Snapshot, params *protocol.PrepareRenameParams) (*protocol.Range, error) {
	x, err := snapshot.Index(ctx, pathOf(params.TextDocument.URI))
	if x == nil {
		return nil, err
	}
	m := x.SymbolAt(s.client.offset(x.Grammar.File, params.Position))
	if m == nil || m.Kind == analysis.WordMark {
		return nil, nil
	}
	return new(s.client.rangeOf(x.Grammar.File, m.Span)), nil
}

func (s *server) rename(ctx context.Context, snapshot *workspace.Snapshot, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	x, err := snapshot.Index(ctx, pathOf(params.TextDocument.URI))
	if x == nil {
		return nil, err
	}
	edits, err := x.Rename(ctx, s.client.offset(x.Grammar.File, params.Position), params.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	return s.workspaceEdit(snapshot, []workspace.FileEdits{{File: x.Grammar.File, Edits: edits}}), nil
}

// refusal makes an error one that editors show to the user.
func refusal(err error) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
}

func (s *server) format(_ context.Context, snapshot *workspace.Snapshot, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	path := pathOf(params.TextDocument.URI)
	f, _ := snapshot.File(path)
	if f == nil || snapshot.Kind(path) != workspace.Grammar {
		return nil, nil
	}
	edits, err := snapshot.Format(path)
	// Formatting often runs on saving, where a complaint would only repeat a diagnostic.
	if _, broken := errors.AsType[*workspace.SyntaxError](err); err != nil && !broken && !errors.Is(err, workspace.ErrNoFormatter) {
		return nil, refusal(err)
	}
	return s.textEdits(f, edits), nil
}
