// Gramls checks sentences against a grammar, in an editor or from the command line.
package main

import (
	"github.com/gramls/gramls/analysis"
	"github.com/gramls/gramls/analyzers/ambiguity"
	"github.com/gramls/gramls/analyzers/external"
	"github.com/gramls/gramls/analyzers/glr"
	"github.com/gramls/gramls/analyzers/incremental"
	"github.com/gramls/gramls/analyzers/induct"
	"github.com/gramls/gramls/analyzers/lint"
	"github.com/gramls/gramls/analyzers/ngram"
	"github.com/gramls/gramls/analyzers/propose"
	"github.com/gramls/gramls/analyzers/symbols"
	"github.com/gramls/gramls/analyzers/transfer"
	"github.com/gramls/gramls/cli"
)

var analyzers = []*analysis.Analyzer{
	glr.Analyzer, ngram.Analyzer, incremental.Analyzer, lint.Analyzer, symbols.Analyzer, ambiguity.Analyzer, propose.Analyzer, induct.Analyzer, transfer.Analyzer, external.Analyzer,
}

func main() { cli.Main(analyzers...) }
