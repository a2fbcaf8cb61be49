type Bytes = Uint8Array<ArrayBuffer>;
type Files = Map<string, Uint8Array>;

// The page and its parts.

/** From editor.go. */
interface Settings {
  Handout: string;
  Name: string;
  Manifest: string;
  Version: string;
  Tokens: string;
  Notebook: string;
  Numbers: number[] | null;
  Own: number;
}

/** This page. */
interface Here {
  handout: string; // its identity
  name: string; // its notebook's
  path: string; // its address, without ".html"
}

interface Page {
  settings: Settings;
  here: Here;
  cells: Cell[];
  compiler: Compiler;
  added: AddedFiles;
  /** Shows what is stored. */
  showAll(): Promise<void>;
}

interface Cell {
  number: number;
  keys: string[];
  tags: string[];
  original: string;
  box: HTMLElement;
  source(): string;
  select(line: number): void;
  /** Changes the code as typing would, and reports whether the storage took it. */
  setSource(source: string): boolean;
  /** Shows a stored edit, or else the original. */
  restore(stored?: StoredEdit): void;
  listVersions(versions: Version[]): void;
}

interface AddedFiles {
  read(): Promise<Files>;
  set(name: string, bytes: Uint8Array): Promise<void>;
  show(): Promise<void>;
}

interface Compiler {
  /** A fault that is in no cell has cell 0. */
  run(job: Omit<Job, "files">): Promise<Result>;
  files(): Promise<Files>;
}

type PageJob = Omit<Job, "files" | "signal">;
interface JobScheduler {
  /** It first stops whatever is running. */
  run(job: PageJob, controller: AbortController): Promise<Result>;
  edited(cells: JobCell[]): void;
}

// What a browser stores.

interface Edit {
  keys: string[];
  original: string;
  source: string;
  solved?: boolean;
  undo?: { source: string; solved: boolean }; // how the cell was before a reset
  // These are of the last change.
  name?: string;
  path?: string;
  time?: number;
}
interface StoredEdit { item: string; handout: string; edit: Edit }
interface Version { handout: string; keys: string[]; source: string; time: number }
interface StoredFile { handout: string; name: string; bytes: Uint8Array }
type StoreName = "versions" | "files";

/** Work that is stored under another identity, and may belong to this page. */
interface OtherHandout {
  handout: string;
  stored: StoredEdit[];
  isCertain: boolean; // if so, it is copied without asking
  samePlace: boolean;
}

// What the reader downloads.

interface WorkFile {
  format: "gdkit-work";
  version: number;
  edits: { handout: string; edit: Edit }[];
  versions: Version[];
  files: { handout: string; name: string; content: string }[];
}

interface Notebook { cells: NotebookCell[]; nbformat_minor: number }
interface NotebookCell {
  cell_type: string;
  id?: string;
  source: string | string[];
  metadata?: {
    tags?: string[];
    gdkit?: { version: number; handout: string; keys: string[]; original: string };
  };
}

/** Where a code cell is in its notebook. */
interface CellPosition {
  cell: NotebookCell;
  source: string;
  index: number; // among all the cells
  prose: string; // the nearest above it that the other notebook has too
  rank: number; // among the code cells beneath that prose
}

// What the page asks of the compiler's folder. The names with capitals are JSON of package inpage.

interface Manifest {
  Version: string;
  Script: string;
  Kernel: string;
  Library: string;
  Files: Record<string, string>;
}
type OpenToolchain = (manifest: Manifest, loadPart: (name: string) => Promise<any>) => Toolchain;
interface Toolchain {
  run(job: Job): Promise<Result>;
  files(): Promise<Files>;
}

interface JobCell { Number: number; Source: string; Original: string; Tags: string[] }
interface Job {
  cells: JobCell[]; // the last is the one to run
  files: Files;
  signal: AbortSignal;
  onStage(stage: string): void;
  onChanges(changes: Change[]): void;
  buildOnly?: boolean;
}

interface Change {
  Index: number;
  Text: string;
  HTML: string;
  Frames: { Name: string; Packed: string };
}
interface Fault { Cell: number; Line: number; Problem: string; Trace?: string }
interface Result { Fault: Fault | null; Solved: boolean; made: Files }
