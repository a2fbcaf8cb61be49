type Bytes = Uint8Array<ArrayBuffer>;
type Files = Map<string, Uint8Array>;

// From editor.go.
interface Settings { Handout: string; Name: string; Manifest: string; Version: string; Tokens: string; Notebook: string; Numbers: number[] | null; Own: number }

// This page: its handout's identity, its notebook's name, and its address without ".html".
interface Here { handout: string; name: string; path: string }

// What a browser keeps. Undo is how a cell was before a reset. Name, path and time are of the last change.
interface Edit {
  keys: string[]; original: string; source: string; solved?: boolean; undo?: { source: string; solved: boolean };
  name?: string; path?: string; time?: number;
}
interface StoredEdit { item: string; handout: string; edit: Edit }
interface Version { handout: string; keys: string[]; source: string; time: number }
interface StoredFile { handout: string; name: string; bytes: Uint8Array }
type StoreName = "versions" | "files";
interface OtherHandout { handout: string; stored: StoredEdit[]; isSure: boolean; samePlace: boolean }

// What the reader takes away.
interface WorkFile {
  format: "gdkit-work"; version: number;
  edits: { handout: string; edit: Edit }[]; versions: Version[]; files: { handout: string; name: string; content: string }[];
}
interface NotebookCell {
  cell_type: string; id?: string; source: string | string[];
  metadata?: { tags?: string[]; gdkit?: { version: number; handout: string; keys: string[]; original: string } };
}

interface AddedFiles { read(): Promise<Files>; set(name: string, bytes: Uint8Array): Promise<void>; show(): Promise<void> }

interface Cell {
  number: number; keys: string[]; tags: string[]; original: string;
  box: HTMLElement;
  source(): string;
  select(line: number): void;
  adopt(source: string): boolean; // whether it could be kept
  restore(stored?: StoredEdit): void;
  listVersions(versions: Version[]): void;
}

interface Page {
  settings: Settings; here: Here; cells: Cell[]; compiler: Compiler; added: AddedFiles;
  showAll(): Promise<void>; // shows what is stored
}

interface Compiler {
  run(job: Omit<Job, "files">): Promise<Result>; // a fault that is in no cell has cell 0
  files(): Promise<Files>;
}
interface Turns {
  run(job: Omit<Job, "files" | "signal">, stop: AbortController): Promise<Result>; // it stops whatever is running
  edited(cells: Job["cells"]): void;
}

// What the page asks of the compiler's folder. The names with capitals are JSON of package inpage.
interface Manifest { Version: string; Script: string; Kernel: string; Library: string; Files: Record<string, string> }
type OpenToolchain = (manifest: Manifest, loadPart: (name: string) => Promise<any>) => Toolchain;
interface Toolchain { run(job: Job): Promise<Result>; files(): Promise<Files> }
interface Job {
  cells: { Number: number; Source: string; Original: string; Tags: string[] }[]; // the last is the one to run
  files: Files;
  signal: AbortSignal;
  onStage(stage: string): void;
  onChanges(changes: Change[]): void;
  buildOnly?: boolean;
}
interface Change { Index: number; Text: string; HTML: string; Frames: { Name: string; Packed: string } }
interface Fault { Cell: number; Line: number; Problem: string; Trace?: string }
interface Result { Fault: Fault | null; Solved: boolean; made: Files }
