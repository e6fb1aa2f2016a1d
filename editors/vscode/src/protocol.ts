// What ormls adds to the Language Server Protocol; see docs/protocol.md.
import { type Location, NotificationType0, type Position, RequestType, type TextDocumentIdentifier } from "vscode-languageclient/node";
import type { Drawing } from "./drawing";

export type Scope = "model" | "file" | "workspace";

export interface PreviewParams {
  textDocument?: TextDocumentIdentifier;
  position?: Position;
  scope?: Scope;
  dialect?: string;
  queries?: boolean;
}

export interface Preview {
  sql: string;
  title: string;
  dialect: string;
  /** Nobody chose the dialect. */
  assumed: boolean;
}

export interface Model {
  name: string;
  id: string;
  package: string;
  orm: "orm" | "gorm" | "bun";
  table: string;
  inheritance: "" | "joined-table" | "single-table" | "concrete";
  location: Location;
  children?: Model[] | null;
}

export interface Member {
  name: string;
  kind: "key" | "column" | "relationship";
  detail: string;
  location: Location;
}

export interface SaveDialectParams {
  textDocument: TextDocumentIdentifier;
  dialect: string;
}

export interface DiagramParams {
  textDocument?: TextDocumentIdentifier;
  scope?: Exclude<Scope, "model">;
}

export const previewRequest = new RequestType<PreviewParams, Preview | null, void>("ormls/preview");
export const modelsRequest = new RequestType<object, Model[] | null, void>("ormls/models");
export const diagramRequest = new RequestType<DiagramParams, (Drawing & { mermaid: string }) | null, void>("ormls/diagram");
export const membersRequest = new RequestType<Pick<Model, "name" | "location">, Member[] | null, void>("ormls/members");
export const saveDialectRequest = new RequestType<SaveDialectParams, { uri: string }, void>("ormls/saveDialect");
export const didChangeModels = new NotificationType0("ormls/didChangeModels");
