package lsp

import (
	"go.lsp.dev/protocol"
)

// applyEditCommand carries a fix to a client that takes no code actions but commands.
const applyEditCommand = "ormls.applyEdit"

// commands are those that the server runs. Each takes one argument.
var commands = map[string]requestHandler{
	applyEditCommand:     onRequest((*request).applyEdit),
	generateCommand:      onRequest((*request).generate),
	serverPreviewCommand: onRequest((*request).previewInFile),
}

func (r *request) executeCommand(command *protocol.ExecuteCommandParams) (any, error) {
	run := commands[command.Command]
	if run == nil {
		return nil, invalidParams("ormls has no command %q", command.Command)
	}
	var argument []byte
	if len(command.Arguments) > 0 {
		argument = command.Arguments[0]
	}
	return run(r, argument)
}

func (r *request) applyEdit(edit *protocol.WorkspaceEdit) (any, error) {
	// Not waited for: a client may answer only once its command has ended.
	r.spawn("applying a fix", func() {
		if err := r.call(protocol.MethodWorkspaceApplyEdit, &protocol.ApplyWorkspaceEditParams{Edit: *edit}, nil); err != nil {
			r.say(protocol.MessageTypeError, "the editor did not apply the fix: "+err.Error())
		}
	})
	return nil, nil
}

// asCommands returns code actions in the protocol's first form, which has no edits.
func (c client) asCommands(actions []protocol.CodeAction) []protocol.Command {
	list := []protocol.Command{}
	for _, action := range actions {
		if action.Edit == nil {
			list = append(list, action.Command)
		} else if c.appliesEdits {
			list = append(list, protocol.Command{Title: action.Title, Command: applyEditCommand, Arguments: []protocol.LSPAny{encode(action.Edit)}})
		}
	}
	return list
}
