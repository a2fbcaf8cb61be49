type Bytes = Uint8Array<ArrayBuffer>;
type Files = Map<string, Uint8Array>;

// From editor.go.
interface Settings { Name: string; Manifest: string; Version: string; Tokens: string; Notebook: string; Numbers: number[] | null; Own: number }

// What a browser keeps of one cell. Undo is how it was before a reset.
interface Edit { keys: string[]; original: string; source: string; solved?: boolean; undo?: { source: string; solved: boolean } }
interface StoredEdit { name: string; page: string; edit: Edit }

interface Cell {
  number: number; keys: string[]; tags: string[]; original: string;
  box: HTMLElement;
  source(): string;
  select(line: number): void;
  adopt(source: string): boolean; // whether it could be kept
  restore(stored?: StoredEdit): void;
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
