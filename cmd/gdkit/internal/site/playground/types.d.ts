// The JSON of package scene.

/** The bytes of float64s, in base64. */
type Series = string | null;

interface Choice { Method: string; Settings: number[] }
interface View { X: number; Y: number; Radius: number }
interface Method { Key: string; Label: string; Settings: Setting[] | null }

interface State {
  Function: string;
  Formula: string;
  Start: number[];
  View: View;
  Steps: number;
  Choices: Choice[];
  Constants: Record<string, number>;
}

interface Result {
  Sentence: string;
  Path: Series;
  Errors: Series;
  BoundName: string;
  Bound: Series;
  Averages: Series;
  Remark: string;
}

interface Setting {
  Label: string;
  Name: string;
  Default: number;
  Min: number;
  Max: number;
  Logarithmic: boolean;
}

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

// From the page to the worker.

interface SceneRequest {
  fragment: string;
  withBackdrop: boolean;
  resetControls: boolean; // whether the controls take the state of the answer
}

// In the worker, from Go's loader and from wasm/main.go.

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
declare function gdkitScene(fragment: string, withBackdrop: boolean): string;
