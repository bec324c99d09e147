package lsp

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/gramls/gramls/internal/permit"
)

// askPermission waits for the user. Anything but a click on Allow is a refusal.
func (s *server) askPermission(plugin string, p permit.Permission) bool {
	const allow = "Allow"
	var chosen *protocol.MessageActionItem
	_, err := s.conn.Call(context.Background(), protocol.MethodWindowShowMessageRequest, &protocol.ShowMessageRequestParams{
		Type:    protocol.MessageTypeWarning,
		Message: fmt.Sprintf("The %s plugin in gramls.toml wants to run %v. It could do anything that you can. Allow it?", plugin, p),
		Actions: []protocol.MessageActionItem{{Title: "Not now"}, {Title: allow}},
	}, &chosen)
	return err == nil && chosen != nil && chosen.Title == allow
}

func (s *server) pluginFailed(err error) {
	s.log.Print(err)
	// If the client has gone, the log has it.
	_ = s.conn.Notify(context.Background(), protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: protocol.MessageTypeError, Message: permit.Unlink(err.Error())})
}
