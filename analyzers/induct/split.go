package induct

import (
	"strings"

	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/conllu"
	"github.com/gramls/gramls/internal/spelling"
	"github.com/gramls/gramls/sentence"
	"github.com/gramls/gramls/source"
)

// Split divides a typed sentence into words, ready for Parse. It matches the
// examples' words as it would a grammar's terminals, so punctuation comes off
// and unspaced scripts are segmented.
func (m *Model) Split(line sentence.Line) (*conllu.Sentence, error) {
	s, _, err := m.split(line)
	return s, err
}

// split also returns where each word stands in the line.
func (m *Model) split(line sentence.Line) (*conllu.Sentence, []source.Span, error) {
	m.mu.RLock()
	lexicon := m.lexicon()
	m.mu.RUnlock()
	lattice, err := lexicon.Match(line)
	if err != nil {
		return nil, nil, err
	}
	var spans []source.Span
	end := line.Sentence.Start
	for _, arc := range lattice.Words() {
		span := lattice.Span(arc.From, arc.To)
		spans, end = append(spans, span), span.End
	}
	// The lattice leaves out closing punctuation that the examples lack.
	for mark := range strings.FieldsFuncSeq(line.Text[end:line.Sentence.End], spelling.IsSpace) {
		end += strings.Index(line.Text[end:], mark) + len(mark)
		spans = append(spans, source.Span{Start: end - len(mark), End: end})
	}
	s := &conllu.Sentence{}
	s.AddComment("text", oneLine(line.Sentence.Of(line.Text)))
	for i, span := range spans {
		w := conllu.Word{Form: oneLine(span.Of(line.Text)), Head: conllu.NoHead}
		if i+1 < len(spans) && spans[i+1].Start == span.End {
			w.Misc = "SpaceAfter=No"
		}
		s.Words = append(s.Words, w)
	}
	return s, spans, nil
}

// oneLine turns each run of spaces, tabs and line breaks into one space.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, spelling.IsSpace), " ")
}

func (m *Model) newLexicon() *sentence.Lexicon {
	var b cfg.Builder
	for word := range m.words {
		b.Terminal(word)
	}
	return sentence.NewLexicon(b.Build(cfg.NoSymbol), false)
}
