package workspace

import (
	"maps"
	"slices"
	"sync"

	"github.com/gramls/gramls/source"
)

// A table holds a T for each path, made on first use.
type table[T any] struct {
	mu      sync.Mutex
	entries map[string]*T
}

func (t *table[T]) at(path string) *T {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.entries[path] == nil {
		if t.entries == nil {
			t.entries = map[string]*T{}
		}
		t.entries[path] = new(T)
	}
	return t.entries[path]
}

func (t *table[T]) has(path string) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.entries[path] != nil
}

func (t *table[T]) paths() []string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Sorted(maps.Keys(t.entries))
}

// retain drops, and returns, the entries that keep refuses.
func (t *table[T]) retain(keep func(path string) bool) (dropped []*T) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for path, entry := range t.entries {
		if !keep(path) {
			dropped = append(dropped, entry)
			delete(t.entries, path)
		}
	}
	return dropped
}

// A lazy holds a result that is worked out once.
type lazy[T any] struct {
	once  sync.Once
	value T
	err   error
}

func (l *lazy[T]) get(compute func() (T, error)) (T, error) {
	l.once.Do(func() { l.value, l.err = compute() })
	return l.value, l.err
}

// versions holds what was last read from a file, and the last of it that read
// cleanly. Sentences are checked against that one, so that a half-typed rule
// does not turn them all red.
type versions[T any] struct {
	mu            sync.Mutex
	text          string
	latest, clean *T
	triedSaved    bool
}

// get reads f unless its text is the latest and, if stale is set, that is not stale.
// If nothing has read cleanly yet, it
// tries the version that saved returns.
func (v *versions[T]) get(f *source.File, saved func() *source.File, stale func(*T) bool, read func(*source.File) (_ *T, clean bool)) (latest, clean *T) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.latest == nil || v.text != f.Text || stale != nil && stale(v.latest) {
		var ok bool
		if v.latest, ok = read(f); ok {
			v.clean = v.latest
		}
		v.text = f.Text
	}
	if v.clean == nil && !v.triedSaved {
		v.triedSaved = true
		if other := saved(); other != nil && other.Text != f.Text {
			if value, ok := read(other); ok {
				v.clean = value
			}
		}
	}
	return v.latest, v.clean
}
