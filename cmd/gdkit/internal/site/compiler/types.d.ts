// The JSON of package inpage.

interface Process {
  Stage: string;
  Tool: string;
  Args: string[];
  Env: string[];
  Dir: string;
  Pipe: string;
  Texts: Record<string, string> | null;
  Parts: Record<string, string> | null;
}
interface Plan { Processes: Process[] | null; Fault: Fault | null }
interface Exit { Code?: number; Thrown?: string }
interface Kernel {
  begin(library: string, cells: string): string;
  write(stream: string, bytes: Uint8Array): void;
  changes(): string;
  end(exit: string): string;
}

// The messages to a worker, and from it.

interface Launch extends Process { tool: WebAssembly.Module | null; files: Files }
interface Ending { exit: Exit; made: Files }
type ProcessReport = { stream: string; bytes: Uint8Array } | Ending;
type OnWrite = (stream: string, bytes: Uint8Array) => void;
/** Starts a prepared process, with the files that the one before it made. */
type Start = (inherited: Files, onWrite: OnWrite) => Promise<Ending>;

// The file system of files.js.

type Device = (bytes: Uint8Array) => void;
interface Entry {
  bytes: Uint8Array; // it may be longer than the file
  size: number;
  folder?: boolean;
  changed?: boolean;
  device?: Device;
}
/** A position of null stands for the file's own, which then advances. */
type ReadOrWrite = (
  fd: number, buffer: Uint8Array, offset: number, length: number, position: number | null,
) => number;

// Go's wasm_exec.js, as tools.go wraps it.

interface Timers {
  set(callback: () => void, delay: number): number;
  clear(timer: number): void;
}
declare function goLoader(
  global: object, fs: object, setTimeout: Timers["set"], clearTimeout: Timers["clear"],
): void;
interface Go {
  argv: string[];
  env: Record<string, string>;
  exit(code: number): void;
  exited: boolean;
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
  _pendingEvent: { id: number };
  _resume(): void;
}
