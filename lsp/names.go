package lsp

import (
	"path/filepath"
	"sync"

	"go.lsp.dev/uri"
)

// pathOf returns the workspace's name for a document. The library has already
// put the URI in canonical form.
func pathOf(u uri.URI) string {
	if !u.IsFile() {
		return string(u)
	}
	return filepath.Clean(u.FsPath())
}

// names remembers how the client spelt each URI, to answer in kind.
type names struct{ spellings sync.Map }

func (n *names) remember(path, spelling string) { n.spellings.Store(path, uri.URI(spelling)) }

func (n *names) uri(path string) uri.URI {
	if spelling, ok := n.spellings.Load(path); ok {
		return spelling.(uri.URI)
	}
	return uri.File(path)
}
