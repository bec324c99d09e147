// Package grammars holds the example grammars and their sentence files.
package grammars

import "embed"

// Files holds the examples by name.
//
//go:embed *.cfg *.pcfg *.sent *.fcfg *.jsgf
var Files embed.FS
