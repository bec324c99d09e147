package workspace

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gramls/gramls/sentence"
	"github.com/gramls/gramls/source"
)

// SentenceFiles returns the files checked against a grammar, from among those in
// its folder, those its settings list, the open buffers and the files named.
func (s *Snapshot) SentenceFiles(grammar string) []*source.File {
	files, _ := s.members.at(grammar).get(func() ([]*source.File, error) {
		candidates := slices.AppendSeq(s.expand(s.settingsOf(grammar).Sentences), maps.Keys(s.buffers))
		if folder := filepath.Dir(grammar); filepath.IsAbs(folder) && s.workspace.options.Grammar == "" {
			for _, name := range s.list(folder).files {
				if name[0] != '.' && sentenceStem(name) != "" {
					candidates = append(candidates, filepath.Join(folder, name))
				}
			}
		}
		candidates = slices.DeleteFunc(candidates, func(path string) bool { return s.Kind(path) != Sentences })
		var files []*source.File
		for _, path := range slices.Compact(slices.Sorted(slices.Values(append(candidates, s.named...)))) {
			if f, err := s.File(path); err == nil {
				if b, err := s.bind(f); err == nil && b.grammar == grammar {
					files = append(files, f)
				}
			}
		}
		return files, nil
	})
	return files
}

// studied holds the versions of the sentence files that a project's analyzers were last told of.
type studied struct {
	mu     sync.Mutex
	serial int64
	texts  map[string]string
}

// maxStudiedLines passes over a file whose lines would fill memory. A corpus has no such limit.
const maxStudiedLines = 1_000_000

// study tells the analyzers how the sentence files have changed, unless a later snapshot already has.
func (p *Project) study(s *Snapshot, grammar string) {
	if !slices.ContainsFunc(p.running, func(r running) bool { return r.Study != nil }) {
		return
	}
	files := s.SentenceFiles(grammar)
	p.studied.mu.Lock()
	defer p.studied.mu.Unlock()
	if s.serial <= p.studied.serial {
		return
	}
	var added, removed []sentence.Line
	old, texts := p.studied.texts, map[string]string{}
	for _, f := range files {
		if f.NumLines() > maxStudiedLines {
			continue
		}
		before, after := differingLines(old[f.Path], f.Text)
		removed, added = appendPositive(removed, before), appendPositive(added, after)
		texts[f.Path] = f.Text
		delete(old, f.Path)
	}
	for _, text := range old {
		removed = appendPositive(removed, text)
	}
	p.studied.serial, p.studied.texts = s.serial, texts
	for _, r := range p.running {
		if r.Study != nil && len(added)+len(removed) > 0 {
			_, _ = guard(p.log, r.Analyzer, func() (any, error) { r.Study(r.pass, added, removed); return nil, nil })
		}
	}
}

// differingLines trims the whole lines that two texts start and end with alike.
func differingLines(a, b string) (string, string) {
	if a == b {
		return "", ""
	}
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	start := strings.LastIndexAny(a[:same], "\r\n") + 1
	a, b, same = a[start:], b[start:], 0
	for same < min(len(a), len(b)) && a[len(a)-1-same] == b[len(b)-1-same] {
		same++
	}
	if lineEnd := strings.IndexAny(a[len(a)-same:], "\r\n"); lineEnd >= 0 {
		return a[:len(a)-same+lineEnd], b[:len(b)-same+lineEnd]
	}
	return a, b
}

// appendPositive appends the sentences of a text that are meant to parse.
func appendPositive(lines []sentence.Line, text string) []sentence.Line {
	for text := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line, ok := sentence.ParseLine(text); ok && !line.Rejected {
			lines = append(lines, line)
		}
	}
	return lines
}
