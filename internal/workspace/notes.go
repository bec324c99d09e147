package workspace

import (
	"context"
	"strings"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/internal/parallel"
	"github.com/gramls/gramls/source"
)

// A Note is a few words to show at the end of a sentence.
type Note struct {
	Offset int
	Text   string
}

// Notes returns the notes of the lines that a span touches.
func (s *Snapshot) Notes(ctx context.Context, f *source.File, at source.Span) ([]Note, error) {
	c := s.cursorAt(ctx, f, at.Start)
	if c == nil {
		return nil, nil
	}
	first := f.LineAt(at.Start)
	results := s.workspace.lines.at(f.Path).lookUp(f, c.Project)[first : f.LineAt(at.End)+1]
	if err := parallel.For(len(results), func(i int) error { return c.note(ctx, results[i]) }); err != nil {
		return nil, err
	}
	var notes []Note
	for n, result := range results {
		if result != nil && *result.note.Load() != "" {
			notes = append(notes, Note{f.Line(first+n).Start + result.line.Sentence.End, *result.note.Load()})
		}
	}
	return notes, nil
}

// note fills in a line's note, unless it has one.
func (p *Project) note(ctx context.Context, result *lineResult) error {
	if result == nil || result.note.Load() != nil {
		return nil
	}
	lattice, _ := p.Lexicon.Match(result.line)
	answers, err := ask(ctx, p, func(a running) (*string, error) {
		if a.NoteSentence == nil || lattice == nil {
			return nil, nil
		}
		text, err := a.NoteSentence(ctx, a.pass, &analysis.Sentence{Line: result.line, Lattice: lattice})
		return &text, err
	}, nil)
	var parts []string
	for _, text := range answers {
		if *text != "" {
			parts = append(parts, *text)
		}
	}
	if err == nil {
		result.note.Store(new(strings.Join(parts, ", ")))
	}
	return err
}
