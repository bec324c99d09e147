package ngram

import (
	"math"
	"math/bits"

	"github.com/gramls/gramls/cfg"
)

// What makes a precedent count, in points. Ten points multiply its weight by e.
const (
	lastWordPoints   = 25  // the same word just before
	secondWordPoints = 10  // the same word before that
	thirdWordPoints  = 2   // and before that
	secondKindPoints = 6   // the same kind of word there
	thirdKindPoints  = 3   // and there
	nearPoints       = 7   // each word near the end of both
	commonWordPoints = 12  // each common word anywhere in both
	rareWordPoints   = 20  // each other word anywhere in both
	ownWordPoints    = -2  // each different word that it has
	repeatPoints     = -20 // its next word was new there, and would be a repeat here
	unparsedPoints   = -15 // the grammar rejects its sentence
)

// weightOf holds the weight of each number of points from minPoints. Its ends stand for all beyond.
var weightOf = func() (weights [1024]float64) {
	for i := range weights {
		weights[i] = math.Exp(float64(i+minPoints) / 10)
	}
	return weights
}()

const minPoints = -200

// A poll asks the precedents what follows a beginning, word after word.
type poll struct {
	beginning
	classes *classes
	among   [2]precedents
	skipped lineNumber
	trust   float64 // as in a view

	common, rare wordSet // together, the beginning's words
	repeats      [setSize + 1]int8

	votes  []float64 // by symbolID
	total  float64
	voters int
}

func (p *poll) restart(words []cfg.Symbol) {
	p.beginning, p.common, p.rare, p.repeats = noBeginning, wordSet{}, wordSet{}, [setSize + 1]int8{}
	for _, word := range words {
		p.read(word)
	}
}

func (p *poll) read(word cfg.Symbol) {
	p.extend(p.classes.tagging, word)
	p.repeats[bitOf(word)] = repeatPoints
	if p.classes.isCommon(word) {
		p.common.add(word)
	} else {
		p.rare.add(word)
	}
}

// count takes the votes for the next word.
func (p *poll) count() {
	clear(p.votes)
	total, voters := 0.0, 0
	for _, table := range p.among {
		places := table[p.classes.kindOf(p.last[0])]
		for i := range places {
			if place := &places[i]; place.line != p.skipped {
				weight := weightOf[min(max(p.points(place)-minPoints, 0), len(weightOf)-1)]
				p.votes[symbolID(place.next)] += weight
				total, voters = total+weight, voters+1
			}
		}
	}
	p.total, p.voters = total, voters
}

func (p *poll) points(o *precedent) int {
	return int(o.points) + int(p.repeats[o.newBit]) +
		lastWordPoints*one(o.last[0] == p.last[0]) + secondWordPoints*one(o.last[1] == p.last[1]) + thirdWordPoints*one(o.last[2] == p.last[2]) +
		secondKindPoints*one(o.kinds[0] == p.kinds[0]) + thirdKindPoints*one(o.kinds[1] == p.kinds[1]) +
		nearPoints*bits.OnesCount64(o.near&p.near) +
		commonWordPoints*o.words.shared(&p.common) + rareWordPoints*o.words.shared(&p.rare)
}

func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// The votes gain weight with their number: half of pollShare at pollPatience voters.
const pollShare, pollPatience = 0.65, 20

// mix blends the votes for a word with its probability by trigram. A nil poll leaves that as it is.
func (p *poll) mix(word cfg.Symbol, byTrigram float64) float64 {
	if p == nil || p.voters == 0 {
		return byTrigram
	}
	share := p.trust * pollShare * float64(p.voters) / (float64(p.voters) + pollPatience)
	return share*p.votes[symbolID(word)]/p.total + (1-share)*byTrigram
}
