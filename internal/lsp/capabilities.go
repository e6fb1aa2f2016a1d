package lsp

import (
	"encoding/json"
	"maps"
	"slices"

	"go.lsp.dev/protocol"
)

// capabilities lists what the server offers. It leaves out what editors take from one server only,
// which is gopls: formatting, rename, document symbols and semantic tokens.
func capabilities() protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	return protocol.ServerCapabilities{
		PositionEncoding: protocol.PositionEncodingKindUTF16,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
		},
		CompletionProvider:      &protocol.CompletionOptions{TriggerCharacters: []string{"`", `"`, ";", ",", ":", ".", "=", "("}},
		HoverProvider:           yes,
		DefinitionProvider:      yes,
		ReferencesProvider:      yes,
		WorkspaceSymbolProvider: yes,
		TypeHierarchyProvider:   yes,
		InlayHintProvider:       yes,
		CodeLensProvider:        &protocol.CodeLensOptions{ResolveProvider: new(false)},
		CodeActionProvider:      &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, previewKind}},
		ExecuteCommandProvider:  protocol.ExecuteCommandOptions{Commands: slices.Sorted(maps.Keys(commands))},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
		},
	}
}

// A client is what the editor can do.
type client struct {
	commands bool // it implements ormls.showPreview and wants ormls/didChangeModels

	configuration, registersConfiguration bool
	watchesFiles                          bool
	refreshesHints, refreshesLenses       bool
	progress, showsDocuments              bool
	snippets                              bool
	markdownHover                         bool
	actionLiterals, preferredActions      bool
	appliesEdits                          bool
	relatedInformation, codeDescriptions  bool
	checksVersions                        bool // it drops diagnostics of an earlier version

	// A client that lists the kinds it knows copes with others too. One that does not has only the first 18.
	allCompletionKinds, allSymbolKinds bool
}

func newClient(params *protocol.InitializeParams) client {
	var options struct{ ClientCommands bool }
	_ = json.Unmarshal(params.InitializationOptions, &options) // a wrong value means no
	workspace, window, document := value(params.Capabilities.Workspace), value(params.Capabilities.Window), value(params.Capabilities.TextDocument)
	actions, diagnostics := value(document.CodeAction), value(document.PublishDiagnostics)
	return client{
		commands:               options.ClientCommands,
		configuration:          value(workspace.Configuration),
		registersConfiguration: value(value(workspace.DidChangeConfiguration).DynamicRegistration),
		watchesFiles:           value(value(workspace.DidChangeWatchedFiles).DynamicRegistration) && !tellsOnlyOfItsOwnWrites(params.ClientInfo.Name),
		refreshesHints:         value(value(workspace.InlayHint).RefreshSupport),
		refreshesLenses:        value(value(workspace.CodeLens).RefreshSupport),
		progress:               value(window.WorkDoneProgress),
		showsDocuments:         value(window.ShowDocument).Support || showsDocumentsUnannounced(params.ClientInfo.Name),
		snippets:               value(value(value(document.Completion).CompletionItem).SnippetSupport),
		markdownHover:          prefersMarkdown(value(document.Hover).ContentFormat),
		actionLiterals:         actions.CodeActionLiteralSupport.CodeActionKind.ValueSet != nil,
		preferredActions:       value(actions.IsPreferredSupport),
		appliesEdits:           value(workspace.ApplyEdit),
		relatedInformation:     value(diagnostics.RelatedInformation),
		codeDescriptions:       value(diagnostics.CodeDescriptionSupport),
		checksVersions:         value(diagnostics.VersionSupport),
		allCompletionKinds:     value(document.Completion).CompletionItemKind != nil,
		allSymbolKinds:         value(workspace.Symbol).SymbolKind != nil,
	}
}

// prefersMarkdown reads a client's formats, which it lists best first.
func prefersMarkdown(formats []protocol.MarkupKind) bool {
	markdown := slices.Index(formats, protocol.MarkupKindMarkdown)
	return markdown >= 0 && !slices.Contains(formats[:markdown], protocol.MarkupKindPlainText)
}

// showsDocumentsUnannounced reports whether an editor obeys window/showDocument without saying so.
func showsDocumentsUnannounced(editor string) bool { return editor == "helix" }

// tableKind returns the kind of symbol that stands for a table.
func (c client) tableKind() protocol.SymbolKind {
	if c.allSymbolKinds {
		return protocol.SymbolKindStruct
	}
	return protocol.SymbolKindClass
}

// tellsOnlyOfItsOwnWrites reports whether an editor accepts watchers without watching the disk.
func tellsOnlyOfItsOwnWrites(editor string) bool { return editor == "helix" }

// value returns what an optional property holds, or the zero value.
func value[T any](optional *T) (v T) {
	if optional != nil {
		v = *optional
	}
	return v
}

// register asks the client to send a notification.
func (s *server) register(method string, options any) error {
	registration := protocol.Registration{ID: "ormls/" + method, Method: method, RegisterOptions: encode(options)}
	return s.call(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: []protocol.Registration{registration}}, nil)
}

// encode returns one of the server's own values as a property of any type.
func encode(v any) protocol.LSPAny {
	data, err := protocol.Marshal(v)
	if err != nil {
		panic(err)
	}
	return data
}
