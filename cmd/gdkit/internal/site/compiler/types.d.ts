// The JSON of package inpage.
interface Process {
  Stage: string; Tool: string; Args: string[]; Env: string[]; Dir: string; Pipe: string;
  Texts: Record<string, string> | null; Parts: Record<string, string> | null;
}
interface Plan { Processes: Process[] | null; Fault: Fault | null }
interface Exit { Code?: number; Thrown?: string }
interface Kernel {
  begin(library: string, cells: string): string;
  write(stream: string, bytes: Uint8Array): void;
  changes(): string;
  end(exit: string): string;
}

// To a worker, and from it.
interface Launch extends Process { tool: WebAssembly.Module | null; files: Files }
interface Ending { exit: Exit; made: Files }
type ProcessReport = { stream: string; bytes: Uint8Array } | Ending;
type OnWrite = (stream: string, bytes: Uint8Array) => void;
type Start = (inherited: Files, onWrite: OnWrite) => Promise<Ending>;

// Go's wasm_exec.js, as tools.go wraps it.
interface Timers { set(wake: () => void, delay: number): number; clear(timer: number): void }
declare function goLoader(global: object, fs: object, setTimeout: Timers["set"], clearTimeout: Timers["clear"]): void;
interface Go {
  argv: string[]; env: Record<string, string>; exit(code: number): void; exited: boolean;
  importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void>;
  _pendingEvent: { id: number }; _resume(): void;
}
