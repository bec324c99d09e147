package ngram

// An id numbers a word or category within one table of counts.
type id = int32

// Every table starts with these.
const (
	unknownID id = iota
	startID
	endID
	firstID
)

// maxID lets three ids share one key. Words past it count as unknown.
const maxID = 1<<21 - 1

func key2(u, v id) uint64    { return uint64(u)<<21 | uint64(v) }
func key3(u, v, w id) uint64 { return key2(u, v)<<21 | uint64(w) }

// stats are what Kneser-Ney smoothing needs to know about a bigram or a word.
type stats struct {
	contexts int32 // how many different words come before it
	total    int32 // of what follows it: occurrences for a bigram, contexts for a word
	kinds    int32 // how many different words follow it
}

func (s stats) plus(t stats) stats {
	return stats{s.contexts + t.contexts, s.total + t.total, s.kinds + t.kinds}
}

// counts is an interpolated Kneser-Ney trigram model. It holds only its
// differences from a parent, so sentences can be added to a large corpus, or
// left out for one question, without touching the parent.
type counts struct {
	parent *counts
	three  map[uint64]int32
	two    map[uint64]stats
	one    []stats
	none   stats
}

func newCounts(parent *counts) *counts {
	return &counts{parent: parent, three: map[uint64]int32{}, two: map[uint64]stats{}}
}

func (c *counts) trigram(key uint64) (n int32) {
	for ; c != nil; c = c.parent {
		n += c.three[key]
	}
	return n
}

func (c *counts) bigram(key uint64) (s stats) {
	for ; c != nil; c = c.parent {
		s = s.plus(c.two[key])
	}
	return s
}

func (c *counts) unigram(w id) (s stats) {
	for ; c != nil; c = c.parent {
		if int(w) < len(c.one) {
			s = s.plus(c.one[w])
		}
	}
	return s
}

func (c *counts) all() (s stats) {
	for ; c != nil; c = c.parent {
		s = s.plus(c.none)
	}
	return s
}

// add counts a sentence once more (change 1) or once less (change -1).
func (c *counts) add(sentence []id, change int32) {
	u, v := startID, startID
	for _, w := range sentence {
		c.addTrigram(u, v, w, change)
		u, v = v, w
	}
	c.addTrigram(u, v, endID, change)
}

// crossing returns change if it took a count to or from zero, and otherwise 0.
func crossing(after, change int32) int32 {
	if after == 0 || after == change {
		return change
	}
	return 0
}

func (c *counts) addTrigram(u, v, w id, change int32) {
	key := key3(u, v, w)
	own := c.three[key] + change
	if c.three[key] = own; own == 0 {
		delete(c.three, key)
	}
	isNew := crossing(own+c.parent.trigram(key), change)
	c.bumpPair(key2(u, v), stats{total: change, kinds: isNew})
	if isNew == 0 {
		return
	}
	isNew = crossing(c.bumpPair(key2(v, w), stats{contexts: change}).contexts+c.parent.bigram(key2(v, w)).contexts, change)
	c.bumpWord(v, stats{total: change, kinds: isNew})
	if isNew == 0 {
		return
	}
	isNew = crossing(c.bumpWord(w, stats{contexts: change}).contexts+c.parent.unigram(w).contexts, change)
	c.none = c.none.plus(stats{total: change, kinds: isNew})
}

func (c *counts) bumpPair(key uint64, by stats) stats {
	s := c.two[key].plus(by)
	if c.two[key] = s; s == (stats{}) {
		delete(c.two, key)
	}
	return s
}

func (c *counts) bumpWord(w id, by stats) stats {
	if missing := int(w) + 1 - len(c.one); missing > 0 {
		c.one = append(c.one, make([]stats, missing)...)
	}
	c.one[w] = c.one[w].plus(by)
	return c.one[w]
}

// discount is taken from every count and handed to the next lower order.
const discount = 0.75

func interpolate(count int32, context stats, lower float64) float64 {
	if context.total == 0 {
		return lower
	}
	return (max(float64(count)-discount, 0) + discount*float64(context.kinds)*lower) / float64(context.total)
}

// A history is two words, with what the counts say about them.
type history struct {
	*counts
	u, v            id
	pair, last, any stats
}

func (c *counts) after(u, v id) history {
	h := history{counts: c, u: u, v: v, last: c.unigram(v), any: c.all()}
	if h.last.total > 0 {
		h.pair = c.bigram(key2(u, v))
	}
	return h
}

// lowest returns w's probability without any context, given that of a word never seen.
func (h *history) lowest(w id, unseen float64) float64 {
	return interpolate(h.unigram(w).contexts, h.any, unseen)
}

// categoryShare is how much of a word's lowest order the category trigram gives.
const categoryShare = 0.3

// backedBy is lowest, mixed with what the category trigram makes of the word.
func (h *history) backedBy(w id, byCategory float64) float64 {
	return categoryShare*byCategory + (1-categoryShare)*h.lowest(w, byCategory)
}

// probability returns w's probability, given its probability without the two words.
func (h *history) probability(w id, lower float64) float64 {
	if h.last.total == 0 {
		return lower
	}
	contexts, count := h.bigram(key2(h.v, w)).contexts, int32(0)
	if contexts > 0 && h.pair.total > 0 {
		count = h.trigram(key3(h.u, h.v, w))
	}
	return interpolate(count, h.pair, interpolate(contexts, h.last, lower))
}
