package analysis

import (
	"context"
	"log"
	"time"
)

// A Program is a plugin that gramls.toml names and that the user has allowed.
type Program struct {
	Name    string
	Command []string
	Dir     string        // the folder of gramls.toml
	Timeout time.Duration // for one answer
	Log     *log.Logger
	// Failed is to be told of each failure, and how long the program will rest.
	Failed func(err error, rest time.Duration)
}

// A Host returns a stand-in for a program, and ends the program when ctx is
// cancelled. It must not block.
type Host func(ctx context.Context, p Program) *Guest

// A Guest stands for a program. Its hooks are like an Analyzer's, and get the
// pass of the analyzer that hosts it. They may be slow, so they run after the
// analyzers', but must return at once when their context ends. All are required.
type Guest struct {
	CheckSentence func(context.Context, *Pass, *Sentence) ([]Diagnostic, error)
	HoverSentence func(ctx context.Context, pass *Pass, s *Sentence, offset int) (*Hover, error)
	// CompleteSentence proposes what to type at an offset in a line, best first.
	CompleteSentence func(ctx context.Context, pass *Pass, s *Sentence, offset int) ([]Completion, error)
	// Score returns a number for each text, higher for a better one, or nil.
	// The texts are whole sentences or, if partial, beginnings.
	Score func(ctx context.Context, texts []string, partial bool) ([]float64, error)
}
