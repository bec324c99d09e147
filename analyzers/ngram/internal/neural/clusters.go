package neural

import (
	"math"
	"slices"
)

// clusters divides the indexes into runs.
type clusters struct {
	clusterOf []int   // by index
	starts    []index // by cluster, and one more for the end of the last
}

const (
	maxClusters = 40
	maxMembers  = 4 * maxWords / maxClusters // or a step of training could cost as much as with no clusters
	sweeps      = 3
)

// cluster groups the words that have like neighbours, and numbers them by group.
func cluster(v vocabulary, sentences [][]Word) (vocabulary, clusters) {
	e := newExchange(&v, sentences)
	for range sweeps {
		for w := range e.clusterOf {
			e.improve(index(w))
		}
	}
	var members [maxClusters][]index
	for w, k := range e.clusterOf {
		members[k] = append(members[k], index(w))
	}
	c := clusters{starts: []index{0}}
	for _, words := range members {
		if len(words) > 0 {
			c.clusterOf = append(c.clusterOf, slices.Repeat([]int{len(c.starts) - 1}, len(words))...)
			c.starts = append(c.starts, index(len(c.clusterOf)))
		}
	}
	return v.reordered(slices.Concat(members[:]...)), c
}

// An exchange moves one word at a time to the cluster where a bigram model of
// clusters finds the text likeliest (Kneser and Ney's exchange algorithm).
type exchange struct {
	before, after [][]index // by word: its neighbour at each occurrence
	clusterOf     []int
	pairs         [maxClusters][maxClusters]int
	totals, sizes [maxClusters]int
	nLogN         []float64
}

func newExchange(v *vocabulary, sentences [][]Word) *exchange {
	n := len(v.counts)
	e := &exchange{before: make([][]index, n), after: make([][]index, n), clusterOf: make([]int, n), nLogN: []float64{0}}
	for w := range n {
		e.clusterOf[w] = w % maxClusters
		e.sizes[w%maxClusters]++
	}
	for _, s := range sentences {
		last := v.boundary
		for _, w := range append(v.indexesOf(s), v.boundary) {
			e.before[w], e.after[last] = append(e.before[w], last), append(e.after[last], w)
			e.pairs[e.clusterOf[last]][e.clusterOf[w]]++
			e.totals[e.clusterOf[w]]++
			count := float64(len(e.nLogN))
			e.nLogN, last = append(e.nLogN, count*math.Log(count)), w
		}
	}
	return e
}

// A company is a word's neighbours, by their clusters.
type company struct {
	before, after [maxClusters]int
	itself, total int
}

func (e *exchange) companyOf(w index) *company {
	c := &company{total: len(e.before[w])}
	for i := range c.total {
		if last := e.before[w][i]; last != w {
			c.before[e.clusterOf[last]]++
		}
		if next := e.after[w][i]; next != w {
			c.after[e.clusterOf[next]]++
		} else {
			c.itself++
		}
	}
	return c
}

func (e *exchange) improve(w index) {
	c, best := e.companyOf(w), e.clusterOf[w]
	e.count(c, best, -1)
	most := e.gain(c, best)
	for k, size := range e.sizes {
		if gain := e.gain(c, k); gain > most && size < maxMembers {
			best, most = k, gain
		}
	}
	e.count(c, best, 1)
	e.clusterOf[w] = best
}

// count puts a word into cluster k (change 1) or takes it out (change -1).
func (e *exchange) count(c *company, k, change int) {
	for other := range maxClusters {
		e.pairs[other][k] += change * c.before[other]
		e.pairs[k][other] += change * c.after[other]
	}
	e.pairs[k][k] += change * c.itself
	e.totals[k] += change * c.total
	e.sizes[k] += change
}

// gain is what putting a word into cluster k adds to the text's log-likelihood.
func (e *exchange) gain(c *company, k int) float64 {
	grown := func(n, by int) float64 { return e.nLogN[n+by] - e.nLogN[n] }
	sum := grown(e.pairs[k][k], c.before[k]+c.after[k]+c.itself) - 2*grown(e.totals[k], c.total)
	for other := range maxClusters {
		if other != k {
			sum += grown(e.pairs[other][k], c.before[other]) + grown(e.pairs[k][other], c.after[other])
		}
	}
	return sum
}
