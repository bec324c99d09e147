package ngram

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/gramls/gramls/analyzers/ngram/internal/neural"
	"github.com/gramls/gramls/cfg"
	"github.com/gramls/gramls/internal/parallel"
)

// networks are the neural models of a corpus's sample. Like the corpus they know
// nothing of the grammar, so an edit to it costs no training.
type networks struct {
	corpus      *corpus
	started     sync.Once
	trained     chan struct{} // closed when training is over
	byDirection [len(directions)]*neural.Network
}

func newNetworks(c *corpus) *networks { return &networks{corpus: c, trained: make(chan struct{})} }

// maxNetworkWords is the size of the largest corpus that gets networks. Beyond it
// the sample is so small a part that they add nothing to the trigrams of the whole.
const maxNetworkWords = 250_000

func (n *networks) areUseful() bool {
	return len(n.corpus.sample) > 0 && n.corpus.words <= maxNetworkWords
}

// start trains them in the background, the first time. A cancelled request leaves that running for the next.
func (n *networks) start() {
	n.started.Do(func() { go n.train() })
}

func (n *networks) wait(ctx context.Context) error {
	select {
	case <-n.trained:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (n *networks) train() {
	defer close(n.trained)
	if !n.areUseful() {
		return
	}
	var sentences [len(directions)][][]id
	for _, text := range n.corpus.sample {
		var tokens []id
		tokenize(text, func(token string) { tokens = append(tokens, n.corpus.ids[token]) })
		for _, d := range directions {
			sentences[d] = append(sentences[d], inOrder(d, n.unclosed(tokens)))
		}
	}
	_ = parallel.For(len(directions), func(d int) error {
		n.byDirection[d] = neural.Train(sentences[d])
		return nil
	})
}

// unclosed drops a closing mark, as a corpus may have them and the grammar not, or the reverse.
func (n *networks) unclosed(tokens []id) []id {
	for _, mark := range closingMarks {
		if w, ok := n.corpus.ids[mark]; ok && len(tokens) > 0 && tokens[len(tokens)-1] == w {
			return tokens[:len(tokens)-1]
		}
	}
	return tokens
}

// probabilities returns that of each word, in the order written, and then that of
// stopping. It is 0 for a word of which the network knows nothing.
func (n *networks) probabilities(d direction, s *speller, words []cfg.Symbol) []float64 {
	var tokens []id
	for _, word := range words {
		tokens = append(tokens, s.spell(word)...)
	}
	tokens = n.unclosed(tokens)
	read := n.byDirection[d].Probabilities(append(inOrder(d, tokens), neural.End))
	stop := read[len(tokens)]
	byToken := append(inOrder(d, read[:len(tokens)]), 0) // for a closing mark
	byWord := slices.Repeat([]float64{1}, len(words))
	for i, word := range words {
		for range s.spell(word) {
			byWord[i], byToken = byWord[i]*byToken[0], byToken[1:]
		}
	}
	return append(byWord, stop)
}

// The networks gain weight with the sample: half of networkShare when it has
// networkPatience more sentences than the project.
const networkShare, networkPatience = 0.5, 100

// networkSay is the networks' part in a review. They know only the sample, so it
// shrinks as other sources supply more of the model.
func (m *Model) networkSay() float64 {
	if !m.task.networks.areUseful() {
		return 0
	}
	v, sample := m.view, float64(len(m.task.sample))
	say := networkShare * v.trust * sample / (sample + float64(m.parsedLines) + networkPatience) / float64(len(v.task))
	if len(v.general) > 0 {
		say *= v.weight / (v.weight + 1)
	}
	return say
}

// networkFloor is the trigrams' share in each word, which bounds what one surprise can cost.
const networkFloor = 0.001

func (m *Model) networkGains(candidates [][]cfg.Symbol) []float64 {
	gains := make([]float64, len(candidates))
	for i, words := range candidates {
		gains[i] = m.networkGain(words)
	}
	return gains
}

// networkGain returns the log of how much likelier the networks find a sentence
// than the trigrams do: the mean of reading forwards and backwards.
func (m *Model) networkGain(words []cfg.Symbol) (gain float64) {
	var byTrigram []float64
	for i, word := range append(slices.Clip(words), end) {
		byTrigram = append(byTrigram, m.view.probability(recentOf(words[:i]), word, nil))
	}
	for _, d := range directions {
		for i, p := range m.task.networks.probabilities(d, m.view.speller, words) {
			if p > 0 {
				gain += math.Log(networkFloor+(1-networkFloor)*p/byTrigram[i]) / float64(len(directions))
			}
		}
	}
	return gain
}
