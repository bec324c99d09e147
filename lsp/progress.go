package lsp

import (
	"context"
	"crypto/rand"
	"io"
	"time"

	"go.lsp.dev/protocol"
)

// A progress shows the client how much of an input has been written to it.
type progress struct {
	*server
	token      string // empty if the client cannot show it
	size, read int64
	percent    int64
}

func (s *server) startProgress(title string, size int64) io.WriteCloser {
	p := &progress{server: s, size: size}
	if !s.client.progress {
		return p
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	token := rand.Text()
	if _, err := s.conn.Call(ctx, protocol.MethodWindowWorkDoneProgressCreate, map[string]any{"token": token}, nil); err == nil {
		p.token = token
		p.send(map[string]any{"kind": "begin", "title": title, "percentage": 0})
	}
	return p
}

func (p *progress) Write(data []byte) (int, error) {
	p.read += int64(len(data))
	if percent := min(100*p.read/p.size, 100); percent > p.percent {
		p.percent = percent
		p.send(map[string]any{"kind": "report", "percentage": percent})
	}
	return len(data), nil
}

func (p *progress) Close() error {
	p.send(map[string]any{"kind": "end"})
	return nil
}

func (p *progress) send(value map[string]any) {
	if p.token != "" {
		// If the client has gone, the read loop finds out.
		_ = p.conn.Notify(context.Background(), protocol.MethodProgress, map[string]any{"token": p.token, "value": value})
	}
}
