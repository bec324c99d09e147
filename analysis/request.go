package analysis

import (
	"context"
	"iter"

	"github.com/gramls/gramls/sentence"
	"github.com/gramls/gramls/source"
)

// A SentenceFixer returns fixes for a line, best first. It runs only when an editor
// asks for code actions, so it may search for longer than a keystroke allows. project
// yields the lines of all the sentence files that share the grammar.
type SentenceFixer func(ctx context.Context, pass *Pass, s *Sentence, project iter.Seq[sentence.Line]) ([]Fix, error)

// An Addition changes the last file of a setting in Analyzer.Collects.
type Addition struct {
	Setting string
	// Edits is given the file as the editor holds it, or an empty one if it is yet
	// to be created. If it returns nothing, the fix is not offered.
	Edits func(*source.File) []source.Edit
}
