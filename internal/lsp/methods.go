package lsp

import "go.lsp.dev/protocol"

type (
	requestHandler      func(*request, []byte) (any, error)
	notificationHandler func(*server, []byte) error
)

var requests = map[string]requestHandler{
	protocol.MethodInitialize: onRequest((*request).initialize),
	protocol.MethodShutdown:   onRequest((*request).shutdown),

	protocol.MethodTextDocumentCodeAction:           onRequest((*request).codeActions),
	protocol.MethodTextDocumentCodeLens:             onRequest((*request).codeLenses),
	protocol.MethodTextDocumentCompletion:           onRequest((*request).complete),
	protocol.MethodTextDocumentDefinition:           onRequest((*request).definition),
	protocol.MethodTextDocumentHover:                onRequest((*request).hover),
	protocol.MethodTextDocumentInlayHint:            onRequest((*request).inlayHints),
	protocol.MethodTextDocumentPrepareTypeHierarchy: onRequest((*request).prepareTypeHierarchy),
	protocol.MethodTextDocumentReferences:           onRequest((*request).references),
	protocol.MethodTypeHierarchySubtypes:            onRequest((*request).subtypes),
	protocol.MethodTypeHierarchySupertypes:          onRequest((*request).supertypes),
	protocol.MethodWorkspaceExecuteCommand:          onRequest((*request).executeCommand),
	protocol.MethodWorkspaceSymbol:                  onRequest((*request).workspaceSymbols),

	"ormls/diagram":     onRequest((*request).diagram),
	"ormls/members":     onRequest((*request).members),
	"ormls/models":      onRequest((*request).models),
	"ormls/preview":     onRequest((*request).preview),
	"ormls/saveDialect": onRequest((*request).saveDialect),
}

var notifications = map[string]notificationHandler{
	protocol.MethodCancelRequest: onNotification((*server).cancel),
	protocol.MethodExit:          onNotification((*server).exit),

	protocol.MethodTextDocumentDidChange:              onNotification((*server).didChange),
	protocol.MethodTextDocumentDidClose:               onNotification((*server).didClose),
	protocol.MethodTextDocumentDidOpen:                onNotification((*server).didOpen),
	protocol.MethodTextDocumentDidSave:                onNotification((*server).didSave),
	protocol.MethodWorkspaceDidChangeConfiguration:    onNotification((*server).didChangeConfiguration),
	protocol.MethodWorkspaceDidChangeWatchedFiles:     onNotification((*server).didChangeWatchedFiles),
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: onNotification((*server).didChangeFolders),
}

// onRequest makes the handler of a request. No later message is read until the handler returns or
// asks for a view, which it may do once.
func onRequest[P, R any](handle func(*request, *P) (R, error)) requestHandler {
	return func(r *request, data []byte) (any, error) {
		params, err := decode[P](data)
		if err != nil {
			return nil, err
		}
		return handle(r, params)
	}
}

// onNotification makes the handler of a notification, which runs with the server locked.
func onNotification[P any](handle func(*server, *P)) notificationHandler {
	return func(s *server, data []byte) error {
		params, err := decode[P](data)
		if err == nil {
			s.locked(func() { handle(s, params) })
		}
		return err
	}
}
