package incremental

import (
	"context"
	"errors"
	"fmt"

	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/analyzers/glr"
	"github.com/gramls/gramls/internal/draw"
)

// gallery draws a sentence's trees, or the terms of an unfinished line.
func gallery(ctx context.Context, pass *analysis.Pass, s *analysis.Sentence, limit int) (*analysis.Gallery, error) {
	caption, shown, err := treesToDraw(ctx, pass, s, limit)
	if errors.Is(err, glr.ErrTooComplex) {
		return &analysis.Gallery{Caption: "Not drawn: " + err.Error()}, nil
	} else if err != nil {
		return nil, err
	}
	g := &analysis.Gallery{Caption: caption}
	for _, t := range shown {
		g.Pictures = append(g.Pictures, draw.SVG(draw.Figure{Tree: t}))
	}
	return g, nil
}

func treesToDraw(ctx context.Context, pass *analysis.Pass, s *analysis.Sentence, limit int) (caption string, shown []*glr.Tree, err error) {
	parser := pass.ResultOf[glr.Analyzer].(*glr.Parser)
	reading, err := parser.Read(ctx, s.Lattice, pass.Scorer)
	if err != nil {
		return "", nil, err
	}
	whole := s.Lattice
	if reading.Repair != "" {
		whole, caption = reading.Lattice, fmt.Sprintf(`Does not parse. Its best repair, "%s", has `, clip(reading.Repair))
	}
	forest, err := parser.Parse(ctx, whole)
	if forest != nil {
		return caption + trees(forest), first(forest, limit), nil
	}
	n := len(reading.Lattice.Pieces)
	if err != nil || n == 0 {
		return "Does not parse, and has no repair", nil, err
	}
	if caption = "Unfinished: "; reading.Partial {
		caption = "Does not parse. Up to where it goes wrong: "
	}
	p, err := readPrefix(ctx, parser, reading, n)
	if err != nil {
		return "", nil, err
	}
	step, err := p.step(limit, p.readsAll)
	if err != nil || len(step.Output) > 0 {
		return caption + "certain so far", step.Output, err
	}
	shown, err = p.likeliest(pass, limit)
	return caption + "the likeliest readings, not certain", shown, err
}

func first(f *glr.Forest, n int) []*glr.Tree {
	var trees []*glr.Tree
	for t := range f.Trees() {
		if len(trees) >= n {
			break
		}
		trees = append(trees, t)
	}
	return trees
}

func (p *prefix) likeliest(_ *analysis.Pass, n int) ([]*glr.Tree, error) {
	return first(p.forest, n), nil
}
