// Package neural is a small feed-forward language model, quick enough to train
// while the user waits. Words that behave alike get like vectors, so it can judge
// a sequence that it has never seen.
package neural

import (
	"math"
	"slices"
)

// A Word is any number that the caller gives a word, or End.
type Word = int32

// End is the word after a sentence's last.
const End Word = -1

// A Network gives the probability of a word after others. It is safe for concurrent use.
//
// Its one hidden layer sums a vector for each of the words before. From that it
// picks a cluster and then a word within it, which costs far less than scoring every word.
type Network struct {
	vocabulary
	clusters
	inputs   []input  // by index, then role
	outputs  []output // by index
	selector []output // by cluster
}

// An input is a vector that an earlier word adds to the hidden layer.
type input struct {
	vector
	pace
}

// An output scores a word or a cluster.
type output struct {
	vector
	bias   float32
	repeat float32 // added if the word has come before
	pace
}

// Each word has an input for being last, second last and third last, and these.
const (
	anywhereRole = len(lastWeights) + iota
	fadingRole
	roles
)

var lastWeights = [...]float32{1, 0.7, 0.6}

const (
	anywhereWeight = 0.4
	fading         = 0.8 // for each word back
	reach          = 30  // words; this bounds the cost of a long line
)

// A term is an input, with its weight at one place.
type term struct {
	*input
	weight float32
}

// A place is the network's state after some words. Its slices are reused from one place to the next.
type place struct {
	*Network
	earlier []index // each once, latest first
	terms   []term
	hidden  vector
	shares  []float32
}

func (p *place) moveTo(before []index) {
	p.earlier, p.terms = p.earlier[:0], p.terms[:0]
	add := func(w index, role int, weight float32) {
		p.terms = append(p.terms, term{&p.inputs[int(w)*roles+role], weight})
	}
	for role, weight := range lastWeights {
		if at := len(before) - 1 - role; at >= 0 {
			add(before[at], role, weight)
		} else {
			add(p.boundary, role, weight)
		}
	}
	weight := float32(1)
	for _, w := range slices.Backward(before[max(len(before)-reach, 0):]) {
		if weight *= fading; !slices.Contains(p.earlier, w) {
			p.earlier = append(p.earlier, w)
			add(w, anywhereRole, anywhereWeight)
			add(w, fadingRole, weight)
		}
	}
	p.hidden = vector{}
	for _, t := range p.terms {
		p.hidden.add(t.weight, &t.vector)
	}
	for i, x := range p.hidden {
		p.hidden[i] = x / (1 + abs(x))
	}
}

// A choice is one among some outputs.
type choice struct {
	among   []output
	made    int
	repeats []index // the words that have come before; nil for a choice of cluster
	first   index   // the word that among starts with
}

// choices returns the two that make a word: its cluster, and it among the members.
func (p *place) choices(w index) [2]choice {
	cluster := p.clusterOf[w]
	first, end := p.starts[cluster], p.starts[cluster+1]
	return [2]choice{{among: p.selector, made: cluster}, {p.outputs[first:end], int(w - first), p.earlier, first}}
}

// repeated yields the outputs of the words that have come before.
func (c *choice) repeated(yield func(int) bool) {
	for _, w := range c.repeats {
		if i := int(w - c.first); i >= 0 && i < len(c.among) && !yield(i) {
			return
		}
	}
}

// weigh returns the probability of each output. The next call overwrites them.
func (p *place) weigh(c *choice) []float32 {
	shares := p.shares[:0]
	for i := range c.among {
		shares = append(shares, c.among[i].bias+p.hidden.dot(&c.among[i].vector))
	}
	for i := range c.repeated {
		shares[i] += c.among[i].repeat
	}
	most, total := slices.Max(shares), float32(0)
	for i, score := range shares {
		shares[i] = float32(math.Exp(float64(score - most)))
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	p.shares = shares
	return shares
}

// Probabilities returns that of each word after those before it. A word that the network does not know gets 0.
func (n *Network) Probabilities(words []Word) []float64 {
	p, indexes, probabilities := place{Network: n}, n.indexesOf(words), make([]float64, len(words))
	for i, w := range indexes {
		if w != n.rare {
			p.moveTo(indexes[:i])
			probabilities[i] = p.probability(w)
		}
	}
	return probabilities
}

func (p *place) probability(w index) float64 {
	product := 1.0
	for _, c := range p.choices(w) {
		product *= float64(p.weigh(&c)[c.made])
	}
	return product
}
