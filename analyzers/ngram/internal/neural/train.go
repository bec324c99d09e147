package neural

import (
	"math"
	"math/rand/v2"
)

const (
	passes   = 5
	maxSteps = 250_000 // a step learns one word; a large text gets fewer passes

	firstRate   = 0.4 // it falls evenly to 0
	repeatRate  = 4   // against the other weights of an output
	firstRepeat = -1
	firstSpread = 0.2

	inputBrake, outputBrake = 0.02, 0.05
	// An output that is nearer than this to the right probability is left alone, which most are.
	negligible = 0.003
)

// A pace slows a vector's learning as its squared gradients add up (AdaGrad),
// so rare words learn fast and common ones settle.
type pace float32

func (p *pace) slow(by float32) float32 {
	*p += pace(by)
	return 1 / float32(math.Sqrt(float64(1+*p)))
}

// Train learns from sentences, which do not include End. The same sentences give the same network.
func Train(sentences [][]Word) *Network {
	random := rand.New(rand.NewPCG(1, 1))
	n := newNetwork(sentences, random)
	var beginnings [][]index // each ends with the word to learn
	for _, s := range sentences {
		words := append(n.indexesOf(s), n.boundary)
		for i := range words {
			beginnings = append(beginnings, words[:i+1])
		}
	}
	p, steps := place{Network: n}, min(passes*len(beginnings), maxSteps)
	for step := range steps {
		at := step % len(beginnings)
		if at == 0 {
			random.Shuffle(len(beginnings), func(i, j int) { beginnings[i], beginnings[j] = beginnings[j], beginnings[i] })
		}
		words := beginnings[at]
		p.moveTo(words[:len(words)-1])
		p.learn(words[len(words)-1], firstRate*float32(steps-step)/float32(steps))
	}
	return n
}

// newNetwork returns one that knows only how common each word is.
func newNetwork(sentences [][]Word, random *rand.Rand) *Network {
	n := &Network{}
	n.vocabulary, n.clusters = cluster(newVocabulary(sentences), sentences)
	n.inputs, n.outputs, n.selector = make([]input, len(n.counts)*roles), make([]output, len(n.counts)), make([]output, len(n.starts)-1)
	for k := range n.selector {
		total := 0.0
		for w := n.starts[k]; w < n.starts[k+1]; w++ {
			count := float64(n.counts[w]) + 0.3
			n.outputs[w], total = output{bias: float32(math.Log(count)), repeat: firstRepeat}, total+count
		}
		n.selector[k].bias = float32(math.Log(total))
		for i := range width {
			n.selector[k].vector[i] = float32(random.NormFloat64() * firstSpread)
		}
	}
	return n
}

// learn takes a step up the gradient of w's log-probability.
func (p *place) learn(w index, rate float32) {
	var gradient vector // with respect to the hidden layer
	for _, c := range p.choices(w) {
		// The shares become each output's step.
		steps := p.weigh(&c)
		steps[c.made]--
		for i, excess := range steps {
			if steps[i] = 0; abs(excess) >= negligible {
				o := &c.among[i]
				gradient.add(-excess, &o.vector)
				steps[i] = -excess * rate * o.slow(outputBrake*excess*excess)
				o.add(steps[i], &p.hidden)
				o.bias += steps[i]
			}
		}
		for i := range c.repeated {
			c.among[i].repeat += repeatRate * steps[i]
		}
	}
	for i, h := range p.hidden {
		gradient[i] *= (1 - abs(h)) * (1 - abs(h))
	}
	square := inputBrake * gradient.dot(&gradient)
	for _, t := range p.terms {
		t.add(rate*t.weight*t.slow(t.weight*t.weight*square), &gradient)
	}
}
