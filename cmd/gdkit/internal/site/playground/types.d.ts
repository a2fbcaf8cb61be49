// The JSON of package scene. A Series is the bytes of float64s, in base64.
type Series = string | null;

interface Entrant { Method: string; Settings: number[] }
interface View { X: number; Y: number; Radius: number }
interface State { Function: string; Formula: string; Start: number[]; View: View; Steps: number; Entrants: Entrant[]; Constants: Record<string, number> }
interface Result { Sentence: string; Path: Series; Errors: Series; BoundName: string; Bound: Series; Averages: Series; Remark: string }
interface Setting { Label: string; Name: string; Default: number; Min: number; Max: number; Logarithmic: boolean }
interface Method { Key: string; Label: string; Settings: Setting[] | null }

interface Scene {
  State: State;
  Problems: string[] | null;
  Mistake: { Position: number; Problem: string } | null;
  Variables: string[] | null;
  Backdrop: Series[] | null;
  Minimizer: number[] | null;
  Measure: string;
  Notes: string[] | null;
  Refuted: string[] | null;
  Results: Result[] | null;
  Functions: { Key: string; Label: string }[];
  Methods: Method[];
  StepCount: Setting;
}

// In the worker, from Go's loader and from wasm/main.go.
declare class Go { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> }
declare function gdkitScene(fragment: string, withBackdrop: boolean): string;
