package cli

import (
	"context"
	"math"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/gramls/gramls/analyzers/glr"
	"github.com/gramls/gramls/sentence"
)

func (a *app) parseCommand() *cobra.Command {
	var flags inputFlags
	var trees int
	c := &cobra.Command{
		Use:   "parse FILE",
		Short: "Count each sentence's trees and print the best",
		Long: `Parse counts each sentence's trees and prints the best: the likeliest under a
PCFG, otherwise the smallest. It exits with 1 if a line's expectation is not met.`,
		Example: "  gramls parse --trees 5 english.sent",
		Args:    oneFile,
		RunE: func(c *cobra.Command, args []string) error {
			if err := notNegative("trees", trees); err != nil {
				return err
			}
			in, err := a.openSentences(c.Context(), &flags, args[0], nil)
			if err != nil {
				return err
			}
			parser := glr.NewParser(in.Grammar, in.Lexicon)
			eachLine(a, in,
				func(l *sentence.Lattice) (parsed, error) { return parse(c.Context(), parser, l, trees) },
				func(line numberedLine, p parsed, err error) {
					if !p.meets(line.Line) {
						a.raise(statusFindings)
					}
					if flags.json {
						a.printJSON(p.json(line, err))
					} else if err == nil {
						a.printParsed(line, p, in.Grammar.Weighted)
					}
				})
			return nil
		},
	}
	flags.register(c)
	c.Flags().IntVar(&trees, "trees", 1, "print up to `N` trees for each sentence")
	return c
}

type parsed struct {
	ok    bool
	count *big.Int // nil for infinitely many
	trees []*glr.Tree
}

func parse(ctx context.Context, parser *glr.Parser, l *sentence.Lattice, trees int) (parsed, error) {
	forest, err := parser.Parse(ctx, l)
	if forest == nil {
		return parsed{count: new(big.Int)}, err
	}
	p := parsed{ok: true, count: forest.Count()}
	if trees > 0 {
		for tree := range forest.Trees() {
			if p.trees = append(p.trees, tree); len(p.trees) == trees {
				break
			}
		}
	}
	return p, nil
}

func (p parsed) meets(line sentence.Line) bool {
	if line.Trees != nil {
		return p.count != nil && p.count.Cmp(line.Trees) == 0
	}
	return p.ok != line.Rejected
}

func countText(n *big.Int) string {
	if n == nil {
		return "infinite"
	}
	return n.String()
}

type parsedJSON struct {
	Line  int      `json:"line"`
	OK    bool     `json:"ok"`
	Count string   `json:"count,omitempty"`
	Trees []string `json:"trees"`
	Error string   `json:"error,omitempty"`
}

func (p parsed) json(line numberedLine, err error) parsedJSON {
	out := parsedJSON{Line: line.number, OK: p.ok, Trees: []string{}, Error: errorText(err)}
	if err == nil {
		out.Count = countText(p.count)
	}
	for _, tree := range p.trees {
		out.Trees = append(out.Trees, tree.String())
	}
	return out
}

func (a *app) printParsed(line numberedLine, p parsed, weighted bool) {
	verdict := map[string]string{"0": "no parse", "1": "1 tree", "infinite": "infinitely many trees"}[countText(p.count)]
	if verdict == "" {
		verdict = p.count.String() + " trees"
	}
	switch {
	case p.meets(line.Line):
	case line.Rejected:
		verdict += ", but marked ungrammatical"
	case line.Trees != nil:
		verdict += ", but " + line.Trees.String() + " expected"
	default:
		verdict += "; gramls check says why"
	}
	a.println("%d: %s  (%s)", line.number, line.words(), verdict)
	for _, tree := range p.trees {
		if weighted {
			a.println("    %s  p=%.4g", tree, math.Exp(tree.LogProb()))
		} else {
			a.println("    %s", tree)
		}
	}
}
